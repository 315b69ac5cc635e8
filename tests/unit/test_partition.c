/* A cell's residual does not depend on how the grid is split over ranks or cut into blocks. */
#include "support/lattice.h"
#include "support/trial.h"

#include "burble/base/memory.h"
#include "burble/flow/refresh.h"
#include "burble/mesh/ghosts.h"

static const char *const DDES = "&flow mach = 0.5, reynolds = 1e4, alpha = 10 /\n"
                                "&turbulence model = 'sa', hybrid = 'ddes' /\n"
                                "&time dt = 0.1, steps = 1 /\n";

/* Lest two residuals agree by being zero. */
static void assert_out_of_balance(const Trial *trial)
{
    for (int e = 0; e < UNKNOWNS; e++) {
        double largest = 0;
        for (const TrialCell *cell = trial->cells; cell < trial->cells + trial->count; cell++)
            largest = worse(largest, cell->residual[e] / trial_flux_scale(trial, cell, e));
        assert_true(largest > 1e-3 || (e == QUANTITY_VELOCITY_Z && trial->run->grid.flat));
    }
}

static void spoil(const Field *state, Index cell)
{
    for (int variable = 0; variable < state->variables; variable++)
        *field_at(state, variable, cell) = NAN;
}

/* Finds the residual as a sub-iteration does, with the late ghosts missing until it asks. */
static void read_with_late_ghosts(Trial *trial)
{
    const Flow *flow = trial->run->flow;
    const Ghosts *ghosts = flow->mesh->ghosts;
    for (size_t c = 0; c < ghosts->copy_count; c++) {
        const CellRun *run = &ghosts->copies[c].ghosts;
        for (int n = 0; n < run->length; n++)
            spoil(&flow->state[run->field], index_moved(run->first, run->axis, n * run->step));
    }
    for (size_t c = 0; c < ghosts->column_count; c++)
        for (int layer = 0; layer < ghosts->columns[c].layers; layer++)
            spoil(&flow->state[ghosts->columns[c].piece], column_ghost(&ghosts->columns[c], layer));
    flow_begin_ghosts(flow);
    trial_read(trial, false);
}

static void assert_split_is_unseen(const char *name, const char *const *grid)
{
    const TrialPlan splits[] = {{.ranks = 2},
                                {.ranks = 3},
                                {.ranks = 7},
                                {.part_size = {{1, 0, 0}}},
                                {.part_size = {{0, 1, 0}}},
                                {.part_size = {{0, 0, 1}}},
                                {.part_size = {{5, 2, 2}}}};
    Trial whole = trial_create((TrialPlan){DDES, grid, .formula = trial_waves});
    assert_out_of_balance(&whole);
    double largest = 0;
    for (int s = 0; s < COUNT_OF(splits); s++) {
        Trial split =
            trial_create((TrialPlan){DDES, grid, .ranks = splits[s].ranks,
                                     .part_size = splits[s].part_size, .formula = trial_waves});
        assert_true(split.run->mesh.piece_count >= splits[s].ranks);
        assert_int_equal(split.count, whole.count);
        read_with_late_ghosts(&split);
        largest = worse(largest, trial_residual_difference(&split, &whole, NULL));
        trial_release(&split);
    }
    assert_figure(largest, 0, 1e-12, "%s: difference over the flux", name);
    trial_release(&whole);
}

#define AIRFOIL "grid.naca='2412'", "grid.wall_spacing=2e-3", "grid.outer_radius=4"

static void every_split_gives_the_same_residual(void **state)
{
    (void)state;
    assert_split_is_unseen("O-grid, 2D", OVERRIDES(AIRFOIL, "grid.nodes=33,14"));
    assert_split_is_unseen("O-grid, 3D", OVERRIDES(AIRFOIL, "grid.nodes=25,12,5"));
    assert_split_is_unseen("C-grid, 2D",
                           OVERRIDES(AIRFOIL, "grid.topology='c'", "grid.nodes=45,14"));
    assert_split_is_unseen("C-grid, 3D",
                           OVERRIDES(AIRFOIL, "grid.topology='c'", "grid.nodes=37,11,5"));
}

/* The wall starts at x = 0, and the lines that leave it lean. */
static Vec3 plate(Vec3 unit)
{
    const double along = unit.x - 0.25, y = 0.5 * expm1(5 * unit.y) / expm1(5);
    return vec3(along * (1 + along) + 0.1 * y, y, unit.z);
}

static Vec3 z_up_from_y_up(Vec3 vector)
{
    return vec3(vector.x, -vector.z, vector.y);
}

static Vec3 y_up_from_z_up(Vec3 vector)
{
    return vec3(vector.x, vector.z, -vector.y);
}

static Vec3 plate_z_up(Vec3 unit)
{
    return z_up_from_y_up(plate(unit));
}

static Fluid layer(Vec3 at)
{
    Fluid fluid = trial_waves(at);
    fluid.velocity = vec3_scale(tanh(30 * at.y), fluid.velocity);
    fluid.nu_tilde *= tanh(10 * at.y);
    return fluid;
}

static Fluid layer_z_up(Vec3 at)
{
    Fluid fluid = layer(y_up_from_z_up(at));
    fluid.velocity = z_up_from_y_up(fluid.velocity);
    return fluid;
}

static void assert_blocks_are_unseen(const char *name, int planes, BoundaryKind span_sides)
{
    Lattice lattice = {{{16, 12, planes}},
                       plate,
                       {BOUNDARY_INFLOW, BOUNDARY_OUTFLOW, BOUNDARY_WALL, BOUNDARY_FARFIELD,
                        span_sides, span_sides},
                       .symmetric_cells = 4};
    Trial whole = trial_create((TrialPlan){DDES, .grid = lattice_grid(&lattice), .formula = layer});
    assert_out_of_balance(&whole);
    double largest = 0;
    for (int seed = 0; seed < 24; seed++) {
        Random random = {(uint64_t)seed};
        const bool z_up = seed % 2;
        lattice.shape = z_up ? plate_z_up : plate;
        Trial cut = trial_create((TrialPlan){DDES, z_up ? OVERRIDES("flow.up_axis='z'") : NULL,
                                             lattice_shattered(&lattice, 1 + seed / 2, &random),
                                             .formula = z_up ? layer_z_up : layer});
        assert_int_equal(cut.count, whole.count);
        read_with_late_ghosts(&cut);
        largest =
            worse(largest, trial_residual_difference(&cut, &whole, z_up ? y_up_from_z_up : NULL));
        trial_release(&cut);
    }
    assert_figure(largest, 0, 1e-12, "%s: difference over the flux", name);
    trial_release(&whole);
}

static void a_flat_plate_in_blocks_gives_the_one_block_residual(void **state)
{
    (void)state;
    assert_blocks_are_unseen("flat", 1, BOUNDARY_SYMMETRY);
}

static void a_periodic_plate_in_blocks_gives_the_one_block_residual(void **state)
{
    (void)state;
    assert_blocks_are_unseen("periodic span", 5, BOUNDARY_PERIODIC);
}

static void a_plate_between_walls_in_blocks_gives_the_one_block_residual(void **state)
{
    (void)state;
    assert_blocks_are_unseen("between planes of symmetry", 5, BOUNDARY_SYMMETRY);
    assert_blocks_are_unseen("between walls", 5, BOUNDARY_WALL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_split_gives_the_same_residual),
        cmocka_unit_test(a_flat_plate_in_blocks_gives_the_one_block_residual),
        cmocka_unit_test(a_periodic_plate_in_blocks_gives_the_one_block_residual),
        cmocka_unit_test(a_plate_between_walls_in_blocks_gives_the_one_block_residual),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
