#include "burble/march/steady/sparse_system.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"

/* Calls an INLINE kernel whose last parameter is the size of the fluid's blocks, as a constant. */
#define FOR_SIZE(system, kernel, ...)                                                              \
    ((system)->size == 4 ? kernel(__VA_ARGS__, 4) : kernel(__VA_ARGS__, 5))

static size_t bytes_of(const SparseSystem *system, int blocks)
{
    return (size_t)(blocks * block_floats(system->size)) * sizeof(float);
}

SparseSystem sparse_system_create(Graph graph, int size)
{
    SparseSystem system = {graph, .size = size};
    const size_t vectors = (size_t)graph.nodes + (size_t)graph.ghosts;
    system.own = memory_aligned(bytes_of(&system, graph.nodes), 1);
    system.inverse = memory_aligned(bytes_of(&system, graph.nodes), 1);
    for (int side = 0; side < 2; side++)
        system.sent[side] = memory_aligned(bytes_of(&system, graph.edges), 1);
    system.right_side = memory_aligned(vectors, sizeof(CellVector));
    system.solution = memory_aligned(vectors, sizeof(CellVector));
    system.work = memory_aligned(vectors, sizeof(CellVector));
    return system;
}

void sparse_system_release(SparseSystem *system)
{
    graph_release(&system->graph);
    free(system->own);
    free(system->inverse);
    free(system->sent[0]);
    free(system->sent[1]);
    free(system->right_side);
    free(system->solution);
    free(system->work);
}

void sparse_system_clear(const SparseSystem *system)
{
    memset(system->own, 0, bytes_of(system, system->graph.nodes));
    for (int side = 0; side < 2; side++)
        memset(system->sent[side], 0, bytes_of(system, system->graph.edges));
}

INLINE void add_to_coarse(const SparseSystem *fine, const Coarsening *coarsening,
                          const SparseSystem *coarse, int size)
{
    const ptrdiff_t floats = block_floats(size);
    for (int node = 0; node < fine->graph.nodes; node++)
        block_add(coarse->own + coarsening->aggregate[node] * floats, fine->own + node * floats,
                  size);
    for (int edge = 0; edge < fine->graph.edges; edge++) {
        const EdgeUse use = coarsening->uses[edge];
        for (int side = 0; side < 2 && use.edge >= 0; side++)
            block_add(coarse->sent[side != use.is_reversed] + use.edge * floats,
                      fine->sent[side] + edge * floats, size);
    }
}

void sparse_system_restrict(const SparseSystem *fine, const Coarsening *coarsening,
                            const SparseSystem *coarse)
{
    sparse_system_clear(coarse);
    FOR_SIZE(fine, add_to_coarse, fine, coarsening, coarse);
}

/* A node's diagonal has what its fluid sends, and what its scalars receive. */
INLINE void add_to_diagonal(CellBlock *diagonal, const float *sent, const float *received, int size)
{
    const CellBlock term = block_load(sent, size);
    UNROLL
    for (int column = 0; column < size; column++)
        diagonal->columns[column] += term.columns[column];
    diagonal->scalars += block_scalars(received, size);
}

/* Gives an edge's higher node its terms, less what the lower node passes back to it. */
INLINE void eliminate(float *higher, const float *inverse, const float *up, const float *down,
                      int size)
{
    CellBlock pivot = block_load(higher, size);
    const CellBlock sent_down = block_load(down, size);
    add_to_diagonal(&pivot, down, up, size);
    UNROLL
    for (int column = 0; column < size; column++)
        pivot.columns[column] -=
            block_times(up, block_times(inverse, sent_down.columns[column], size), size);
    pivot.scalars -= block_scalars(up, size) * block_scalars(inverse, size) * sent_down.scalars;
    block_store(higher, &pivot, size);
}

INLINE void factor(const SparseSystem *system, int size)
{
    const Graph *graph = &system->graph;
    const ptrdiff_t floats = block_floats(size);
    const float *up = system->sent[0], *down = system->sent[1];
    for (int node = 0; node < graph->nodes; node++) {
        float *inverse = system->inverse + node * floats;
        CellBlock pivot = block_load(inverse, size);
        for (int edge = graph->first_edge[node]; edge < graph->first_edge[node + 1]; edge++)
            add_to_diagonal(&pivot, up + edge * floats, down + edge * floats, size);
        block_invert(&pivot, size);
        block_store(inverse, &pivot, size);
        for (int edge = graph->first_edge[node]; edge < graph->first_edge[node + 1]; edge++)
            if (graph->higher[edge] < graph->nodes)
                eliminate(system->inverse + graph->higher[edge] * floats, inverse,
                          up + edge * floats, down + edge * floats, size);
    }
}

void sparse_system_factor(const SparseSystem *system)
{
    memcpy(system->inverse, system->own, bytes_of(system, system->graph.nodes));
    FOR_SIZE(system, factor, system);
}

/* Finishes a node's residual, and gives its higher neighbours their part of theirs. */
INLINE CellVector take_fluxes(const SparseSystem *system, int node, int size)
{
    const ptrdiff_t floats = block_floats(size);
    const CellVector own = system->solution[node];
    CellVector residual = system->work[node];
    residual.fluid -= block_times(system->own + node * floats, own.fluid, size);
    residual.scalars -= block_scalars(system->own + node * floats, size) * own.scalars;
    for (int edge = system->graph.first_edge[node]; edge < system->graph.first_edge[node + 1];
         edge++) {
        const float *up = system->sent[0] + edge * floats, *down = system->sent[1] + edge * floats;
        const int higher = system->graph.higher[edge];
        const CellVector *other = &system->solution[higher];
        const Octet flux = block_times(up, own.fluid, size) - block_times(down, other->fluid, size);
        const Quartet rise = other->scalars - own.scalars;
        residual.fluid -= flux;
        residual.scalars += block_scalars(down, size) * rise;
        system->work[higher].fluid += flux;
        system->work[higher].scalars -= block_scalars(up, size) * rise;
    }
    return residual;
}

INLINE CellVector stored_times(const float *stored, CellVector vector, int size)
{
    return (CellVector){block_times(stored, vector.fluid, size),
                        block_scalars(stored, size) * vector.scalars};
}

INLINE void vector_add(CellVector *sum, CellVector term)
{
    sum->fluid += term.fluid;
    sum->scalars += term.scalars;
}

/* The forward substitution works on each residual as soon as it is finished. */
INLINE void smooth(SparseSystem system, int size)
{
    const Graph *graph = &system.graph;
    const ptrdiff_t floats = block_floats(size);
    CellVector *work = system.work;
    for (int node = 0; node < graph->nodes; node++) {
        const CellVector step =
            stored_times(system.inverse + node * floats, take_fluxes(&system, node, size), size);
        work[node] = step;
        for (int edge = graph->first_edge[node]; edge < graph->first_edge[node + 1]; edge++)
            vector_add(&work[graph->higher[edge]],
                       stored_times(system.sent[0] + edge * floats, step, size));
    }
    memset(work + graph->nodes, 0, (size_t)graph->ghosts * sizeof(CellVector));
    for (int node = graph->nodes - 1; node >= 0; node--) {
        CellVector inflow = {0};
        for (int edge = graph->first_edge[node + 1] - 1; edge >= graph->first_edge[node]; edge--)
            vector_add(&inflow, stored_times(system.sent[1] + edge * floats,
                                             work[graph->higher[edge]], size));
        vector_add(&work[node], stored_times(system.inverse + node * floats, inflow, size));
        vector_add(&system.solution[node], work[node]);
    }
}

void sparse_system_smooth(const SparseSystem *system)
{
    list_halo_exchange(system->graph.halo, system->solution, sizeof(CellVector));
    memcpy(system->work, system->right_side, (size_t)system->graph.nodes * sizeof(CellVector));
    FOR_SIZE(system, smooth, *system);
}
