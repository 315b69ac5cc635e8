#include "burble/march/steady/multigrid.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"

enum { COARSEST_EDGES = 4, MAX_LEVELS = 16 };

/* Collective. Parts of a rank that do not touch can never be joined. */
static bool can_coarsen(const Graph *graph)
{
    double joinable = 0;
    for (int edge = 0; edge < graph->edges; edge++)
        joinable += graph->higher[edge] < graph->nodes;
    comm_max(graph->comm, &joinable, 1);
    return joinable >= COARSEST_EDGES;
}

Multigrid multigrid_create(Graph graph, int size)
{
    Multigrid multigrid = {NEW(SparseSystem, MAX_LEVELS), NEW(Coarsening, MAX_LEVELS), 1};
    multigrid.levels[0] = sparse_system_create(graph, size);
    for (; multigrid.count < MAX_LEVELS && can_coarsen(&graph); multigrid.count++) {
        graph = graph_coarsen(&graph, &multigrid.coarsenings[multigrid.count - 1]);
        multigrid.levels[multigrid.count] = sparse_system_create(graph, size);
    }
    return multigrid;
}

void multigrid_release(Multigrid *multigrid)
{
    for (int level = 0; level < multigrid->count; level++) {
        sparse_system_release(&multigrid->levels[level]);
        coarsening_release(&multigrid->coarsenings[level]);
    }
    free(multigrid->levels);
    free(multigrid->coarsenings);
}

void multigrid_factor(const Multigrid *multigrid)
{
    for (int level = 0; level < multigrid->count; level++) {
        const SparseSystem *system = &multigrid->levels[level];
        if (level > 0)
            sparse_system_restrict(system - 1, &multigrid->coarsenings[level - 1], system);
        sparse_system_factor(system);
    }
}

static void restrict_right_side(const SparseSystem *fine, const int *aggregate)
{
    const SparseSystem *coarse = fine + 1;
    memset(coarse->right_side, 0, (size_t)coarse->graph.nodes * sizeof(CellVector));
    for (int node = 0; node < fine->graph.nodes; node++) {
        coarse->right_side[aggregate[node]].fluid += fine->right_side[node].fluid;
        coarse->right_side[aggregate[node]].scalars += fine->right_side[node].scalars;
    }
}

static void prolong(const SparseSystem *fine, const int *aggregate)
{
    const SparseSystem *coarse = fine + 1;
    for (int node = 0; node < fine->graph.nodes; node++)
        fine->solution[node] = coarse->solution[aggregate[node]];
}

/* A sawtooth cycle: it smooths only on the way up, so the way down needs no residual. */
void multigrid_solve(const Multigrid *multigrid)
{
    const int last = multigrid->count - 1;
    const SparseSystem *levels = multigrid->levels;
    for (int level = 0; level < last; level++)
        restrict_right_side(&levels[level], multigrid->coarsenings[level].aggregate);
    memset(levels[last].solution, 0, (size_t)levels[last].graph.nodes * sizeof(CellVector));
    sparse_system_smooth(&levels[last]);
    sparse_system_smooth(&levels[last]);
    for (int level = last - 1; level >= 0; level--) {
        prolong(&levels[level], multigrid->coarsenings[level].aggregate);
        sparse_system_smooth(&levels[level]);
    }
}
