/* The first-order operator on a graph, and its incomplete LU factors.
 *
 * It is kept in flux form: an edge holds what each of its nodes sends to the other, and a node only
 * what belongs to no edge. So a coarser system is a sum without cancellation, and rounding is
 * conservative. Single precision then serves even where cells are a million times longer than
 * thick. The scalars' equations are in advective form: an edge draws each toward the other's value.
 */
#ifndef BURBLE_MARCH_STEADY_SPARSE_SYSTEM_H
#define BURBLE_MARCH_STEADY_SPARSE_SYSTEM_H

#include "burble/march/steady/block.h"
#include "burble/march/steady/graph.h"

typedef struct {
    Graph graph;
    int size;       /* of the fluid's blocks */
    float *own;     /* for each node: the terms of time, sources and boundaries */
    float *sent[2]; /* for each edge: by the lower node, and by the higher */
    float *inverse; /* for each node: its pivot, inverted */
    /* For each node and ghost. */
    CellVector *right_side, *solution, *work;
} SparseSystem;

/* Takes over the graph. */
SparseSystem sparse_system_create(Graph graph, int size);
void sparse_system_release(SparseSystem *system);
void sparse_system_clear(const SparseSystem *system);

static inline float *sparse_block(const SparseSystem *system, float *blocks, int index)
{
    return blocks + index * block_floats(system->size);
}

/* Galerkin's coarse operator, for corrections that are constant in each aggregate. */
void sparse_system_restrict(const SparseSystem *fine, const Coarsening *coarsening,
                            const SparseSystem *coarse);
/* Only the pivots change, which on a structured grid is ILU(0). Ghosts are left out. */
void sparse_system_factor(const SparseSystem *system);

/* Collective. Improves the solution. */
void sparse_system_smooth(const SparseSystem *system);

#endif
