/* The grid of a run on several ranks. */
#ifndef BURBLE_GRID_GRID_SHARE_H
#define BURBLE_GRID_GRID_SHARE_H

#include "burble/grid/grid.h"
#include "burble/parallel/comm.h"

/* Collective. As grid_create, but only rank 0 reads a file's description. */
Status grid_create_shared(Grid *grid, const Case *settings, const Comm *comm, const Log *log,
                          Error *error);

#endif
