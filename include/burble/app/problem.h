/* A case with its grid, and the settings that only the grid can decide. */
#ifndef BURBLE_APP_PROBLEM_H
#define BURBLE_APP_PROBLEM_H

#include "burble/app/options.h"
#include "burble/grid/grid.h"
#include "burble/parallel/comm.h"

typedef struct {
    Case settings;
    Grid grid;
    bool has_case, has_grid;
} Problem;

/* The two steps of making one, from zeros; neither is collective. */
Status problem_read_case(Problem *problem, const Options *options, const Log *log, Error *error);
Status problem_create_grid(Problem *problem, const Log *log, Error *error);
/* The second step for a run: collective. */
Status problem_create_shared_grid(Problem *problem, const Comm *comm, const Log *log, Error *error);
void problem_release(Problem *problem);

/* Fails unless a flow can be solved: boundaries complete, axes consistent, results writable. Fills
 * in the up axis and the reference area. */
Status problem_settle(Problem *problem, const Log *log, Error *error);

void problem_describe(const Problem *problem, const Log *log);

#endif
