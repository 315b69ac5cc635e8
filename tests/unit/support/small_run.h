/* A case, grid, mesh and flow on one rank, for the tests of files. */
#ifndef BURBLE_TESTS_SMALL_RUN_H
#define BURBLE_TESTS_SMALL_RUN_H

#include "burble/flow/flow.h"

typedef struct {
    Case settings;
    Grid grid;
    Split split;
    Comm *comm;
    Mesh mesh;
    Flow *flow;
} SmallRun;

/* A turbulent cylinder of 13 x 7 x 5 nodes, changed by a null-terminated list of overrides. The one
 * rank holds all the pieces that `ranks` ranks would share. */
SmallRun *small_run_create(int ranks, const char *const *overrides);
void small_run_release(SmallRun *run);

#define OVERRIDES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* A plausible value of an unknown that differs from cell to cell and uses every bit. */
double small_run_pattern(Quantity unknown, Index cell);
void small_run_fill(SmallRun *run);
/* An unknown over the whole block, as a new array. */
double *small_run_gather(const SmallRun *run, Quantity unknown);
Box small_run_cells(const SmallRun *run);

#endif
