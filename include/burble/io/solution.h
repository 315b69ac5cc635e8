/* The grid and the flow field as CGNS files, whose zones are the user's blocks. */
#ifndef BURBLE_IO_SOLUTION_H
#define BURBLE_IO_SOLUTION_H

#include "burble/base/table.h"
#include "burble/flow/flow.h"

typedef struct {
    const Case *settings; /* the title, the reference state and the fields asked for */
    const Mesh *mesh;
    const Flow *flow;
    int step;
    double time;
    const CellSampler *extras;
    int extra_count;
    /* A row a step, or no rows; only rank 0's is used. The columns cl and cd get their SIDS
     * names. */
    Table history;
} Solution;

/* Collective and atomic. Files named alike but for a number, such as snapshot_000100.cgns, open
 * as a time series. */
Status solution_write(const char *path, const Solution *solution, Error *error);

/* Atomic, and for one rank to call. Patches may be unset. */
Status solution_write_grid(const char *path, const Grid *grid, const Case *settings, Error *error);

/* Fails if the CGNS library cannot hold one of the blocks: ask before a run, not at its end. */
Status solution_require_fit(const Grid *grid, Error *error);

/* Collective. Sets the unknowns from settings->initial.file, a solution or a checkpoint, and
 * refreshes the flow. */
Status solution_read_initial(Flow *flow, const Mesh *mesh, const Case *settings, const Log *log,
                             Error *error);

#endif
