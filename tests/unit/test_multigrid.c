/* The graph, the sparse system and its multigrid, on systems whose solutions are known. */
#include <stdlib.h>
#include <string.h>

#include "support/figures.h"

#include "burble/base/memory.h"
#include "burble/base/random.h"
#include "burble/march/steady/multigrid.h"

enum { SCALARS = 4, MAX_UNKNOWNS = 5 + SCALARS };

/* Nodes in columns and rows. The last column is joined to the first if `is_ring`. */
static Graph lattice_graph(const Comm *comm, int columns, int rows, bool is_ring)
{
    GraphLink *links = NULL;
    int count = 0;
    for (int node = 0; node < columns * rows; node++) {
        const int column = node % columns, next = node - column + (column + 1) % columns;
        if (is_ring || column + 1 < columns) APPEND(links, count, (GraphLink){node, {0, next}, 1});
        if (node / columns + 1 < rows)
            APPEND(links, count, (GraphLink){node, {0, node + columns}, 1});
    }
    EdgeUse *uses = NEW(EdgeUse, count);
    const Graph graph = graph_create(comm, columns * rows, links, count, uses);
    free(links);
    free(uses);
    return graph;
}

static void fill_block(float *stored, int size, double scale, Random *random)
{
    for (int n = 0; n < block_floats(size); n++) {
        const bool is_diagonal = n >= size * size || n % (size + 1) == 0;
        stored[n] = (float)(scale * (is_diagonal + random_between(random, -0.05, 0.05)));
    }
}

/* Diffusion with a drift toward the higher nodes, and a decay at the rate `own`. */
static void fill_blocks(const SparseSystem *system, double own, Random *random)
{
    for (int node = 0; node < system->graph.nodes; node++)
        fill_block(sparse_block(system, system->own, node), system->size, own, random);
    for (int edge = 0; edge < system->graph.edges; edge++) {
        float *up = sparse_block(system, system->sent[0], edge);
        fill_block(up, system->size, 1, random);
        for (int n = 0; n < block_floats(system->size); n++)
            sparse_block(system, system->sent[1], edge)[n] = 0.95F * up[n];
    }
}

typedef struct {
    double at[MAX_UNKNOWNS];
} Unknowns;

static void add_fluid_product(Unknowns *sum, double sign, const float *block, const Unknowns *x,
                              int size)
{
    for (int row = 0; row < size; row++)
        for (int column = 0; column < size; column++)
            sum->at[row] += sign * block[column * size + row] * x->at[column];
}

/* What `from` sends to `to`, as sparse_system.h defines it. */
static void add_sent(Unknowns *product, const float *block, const Unknowns *x, int from, int to,
                     int size)
{
    add_fluid_product(&product[from], 1, block, &x[from], size);
    add_fluid_product(&product[to], -1, block, &x[from], size);
    for (int u = size; u < size + SCALARS; u++)
        product[to].at[u] += block[size * size + u - size] * (x[to].at[u] - x[from].at[u]);
}

/* In double precision. */
static Unknowns *operator_times(const SparseSystem *system, const Unknowns *x)
{
    const Graph *graph = &system->graph;
    const int size = system->size;
    Unknowns *product = NEW(Unknowns, graph->nodes);
    for (int node = 0; node < graph->nodes; node++) {
        const float *own = sparse_block(system, system->own, node);
        add_fluid_product(&product[node], 1, own, &x[node], size);
        for (int u = size; u < size + SCALARS; u++)
            product[node].at[u] += own[size * size + u - size] * x[node].at[u];
        for (int edge = graph->first_edge[node]; edge < graph->first_edge[node + 1]; edge++) {
            const int higher = graph->higher[edge];
            add_sent(product, sparse_block(system, system->sent[0], edge), x, node, higher, size);
            add_sent(product, sparse_block(system, system->sent[1], edge), x, higher, node, size);
        }
    }
    return product;
}

static float *place_of(CellVector *vector, int unknown, int size)
{
    return unknown < size ? (float *)&vector->fluid + unknown
                          : (float *)&vector->scalars + (unknown - size);
}

/* The error, over its mean at the start, after correcting it `count` times by `solve`. */
static double error_after(const Multigrid *multigrid, void (*solve)(const Multigrid *), int count)
{
    const SparseSystem *system = multigrid->levels;
    const int nodes = system->graph.nodes, size = system->size;
    Random random = {1};
    Unknowns *error = NEW(Unknowns, nodes);
    for (int node = 0; node < nodes; node++)
        for (int u = 0; u < size + SCALARS; u++)
            error[node].at[u] = random_between(&random, 0, 2);
    double largest = 0;
    for (int n = 0; n < count; n++) {
        Unknowns *residual = operator_times(system, error);
        for (int node = 0; node < nodes; node++)
            for (int u = 0; u < size + SCALARS; u++)
                *place_of(&system->right_side[node], u, size) = (float)residual[node].at[u];
        free(residual);
        solve(multigrid);
        largest = 0;
        for (int node = 0; node < nodes; node++) {
            for (int u = 0; u < size + SCALARS; u++) {
                error[node].at[u] -= *place_of(&system->solution[node], u, size);
                largest = worse(largest, error[node].at[u]);
            }
        }
    }
    free(error);
    return largest;
}

static void smooth_alone(const Multigrid *multigrid)
{
    const SparseSystem *system = multigrid->levels;
    memset(system->solution, 0, (size_t)system->graph.nodes * sizeof(CellVector));
    sparse_system_smooth(system);
}

static Multigrid factored(Graph graph, int size, double own)
{
    Random random = {2};
    const Multigrid multigrid = multigrid_create(graph, size);
    fill_blocks(multigrid.levels, own, &random);
    multigrid_factor(&multigrid);
    return multigrid;
}

static void the_factors_of_a_chain_are_exact(void **state)
{
    for (int size = 4; size <= 5; size++) {
        Multigrid multigrid = factored(lattice_graph(*state, 50, 1, false), size, 0.1);
        assert_figure(error_after(&multigrid, smooth_alone, 1), 0, 1e-4, "size %d: error", size);
        multigrid_release(&multigrid);
    }
}

/* A ring of one column joins each node to itself, and one of two joins them twice. */
static void cycles_reach_the_solution(void **state)
{
    const int columns[] = {1, 2, 3, 17};
    for (int n = 0; n < 8; n++) {
        Multigrid multigrid = factored(lattice_graph(*state, columns[n / 2], 23, true), 4 + n % 2,
                                       /* own */ 0.1);
        assert_figure(error_after(&multigrid, multigrid_solve, 40), 0, 1e-9, "%d columns: error",
                      columns[n / 2]);
        multigrid_release(&multigrid);
    }
}

static void coarse_levels_remove_what_the_smoother_cannot(void **state)
{
    Multigrid multigrid = factored(lattice_graph(*state, 48, 48, true), 4, 1e-3);
    assert_figure(error_after(&multigrid, smooth_alone, 30), 0.3, 2, "smoother: error");
    assert_figure(error_after(&multigrid, multigrid_solve, 30), 0, 0.03, "cycles: error");
    multigrid_release(&multigrid);
}

/* Galerkin's: on a vector that is constant in each aggregate, it gives the sums of the fine one. */
static void the_coarse_operator_is_the_sum_of_the_fine(void **state)
{
    Multigrid multigrid = factored(lattice_graph(*state, 11, 9, true), 5, 0.1);
    Random random = {3};
    double largest = 0;
    assert_true(multigrid.count > 2);
    for (int level = 0; level + 1 < multigrid.count; level++) {
        const SparseSystem *fine = &multigrid.levels[level], *coarse = fine + 1;
        const int *aggregate = multigrid.coarsenings[level].aggregate;
        Unknowns *x = NEW(Unknowns, coarse->graph.nodes),
                 *spread = NEW(Unknowns, fine->graph.nodes);
        for (int n = 0; n < coarse->graph.nodes * MAX_UNKNOWNS; n++)
            x[n / MAX_UNKNOWNS].at[n % MAX_UNKNOWNS] = random_between(&random, -1, 1);
        for (int node = 0; node < fine->graph.nodes; node++)
            spread[node] = x[aggregate[node]];
        Unknowns *parts = operator_times(fine, spread), *sums = operator_times(coarse, x);
        for (int n = 0; n < fine->graph.nodes * MAX_UNKNOWNS; n++)
            sums[aggregate[n / MAX_UNKNOWNS]].at[n % MAX_UNKNOWNS] -=
                parts[n / MAX_UNKNOWNS].at[n % MAX_UNKNOWNS];
        for (int n = 0; n < coarse->graph.nodes * MAX_UNKNOWNS; n++)
            largest = worse(largest, sums[n / MAX_UNKNOWNS].at[n % MAX_UNKNOWNS]);
        free(x);
        free(spread);
        free(parts);
        free(sums);
    }
    assert_figure(largest, 0, 1e-4, "difference");
    multigrid_release(&multigrid);
}

/* As on a rank that has no piece. */
static void a_system_may_be_empty(void **state)
{
    Multigrid multigrid = factored(lattice_graph(*state, 0, 0, false), 4, 1);
    multigrid_solve(&multigrid);
    assert_int_equal(multigrid.count, 1);
    multigrid_release(&multigrid);
}

static int create_comm(void **state)
{
    *state = comm_alone();
    return 0;
}

static int finish_comm(void **state)
{
    comm_finish(*state);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_factors_of_a_chain_are_exact),
        cmocka_unit_test(cycles_reach_the_solution),
        cmocka_unit_test(coarse_levels_remove_what_the_smoother_cannot),
        cmocka_unit_test(the_coarse_operator_is_the_sum_of_the_fine),
        cmocka_unit_test(a_system_may_be_empty),
    };
    return cmocka_run_group_tests(tests, create_comm, finish_comm);
}
