/* An approximate inverse of a sparse system, by aggregation multigrid with incomplete LU as the
 * smoother. It is a fixed linear map, as Anderson's acceleration needs. */
#ifndef BURBLE_MARCH_STEADY_MULTIGRID_H
#define BURBLE_MARCH_STEADY_MULTIGRID_H

#include "burble/march/steady/sparse_system.h"

typedef struct {
    SparseSystem *levels;    /* the finest first */
    Coarsening *coarsenings; /* from each to the next */
    int count;
} Multigrid;

/* All but multigrid_release are collective. This takes over the finest level's graph. */
Multigrid multigrid_create(Graph graph, int size);
void multigrid_release(Multigrid *multigrid);

/* Once the finest level's blocks are filled. */
void multigrid_factor(const Multigrid *multigrid);
/* From the finest level's right-hand side to its solution. */
void multigrid_solve(const Multigrid *multigrid);

#endif
