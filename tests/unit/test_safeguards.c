/* What happens where the flow is, or would become, unphysical. */
#include "support/lattice.h"
#include "support/scratch.h"
#include "support/trial.h"

#include <string.h>

#include "burble/flow/state.h"

enum { ROWS = 3 };

static Fluid cliff(Vec3 at)
{
    return (Fluid){.density = at.x < 0.5 ? 1 : 0.01, .pressure = HALF_MACH_PRESSURE};
}

/* With so large an epsilon the weights are the linear ones, (2, -13, 47, 27, -3) / 60. They take
 * the first light cell's far face to 0.01 - 0.99 x 11/60 and the second's to 0.01 + 0.99 / 30, both
 * more than half of the cell's density away. With the cliff itself that is three faces in each row.
 */
static void faces_that_fall_back_to_first_order_are_counted(void **state)
{
    (void)state;
    const char *const text = "&flow mach = 0.5, viscosity = 'none' /\n"
                             "&scheme weno_epsilon = 1e12 /\n"
                             "&time dt = 1e-6, steps = 1, subiterations = 1 /";
    const Lattice tube = {{{14, ROWS, 1}}, .sides = SIDES(EXTRAPOLATE, SLIP, SYMMETRY)};
    for (int width = 14; width >= 1; width /= 2) {
        Trial trial = trial_create((TrialPlan){text, .grid = lattice_grid(&tube),
                                               .part_size = {{width, 0, 0}}, .formula = cliff});
        assert_int_equal(trial.fallback_faces, 3 * ROWS);
        for (int n = 0; n < trial.count; n++)
            assert_near(trial.cells[n].residual[QUANTITY_DENSITY], 0, 1e-14);
        assert_int_equal(trial_march(&trial).fallback_faces, 3 * ROWS);
        trial_release(&trial);
    }
}

static void a_smooth_flow_has_no_fallback(void **state)
{
    (void)state;
    const Lattice box = {{{9, 7, 5}}, lattice_twisted, .sides = SIDES(FARFIELD, WALL, PERIODIC)};
    Trial trial = trial_create((TrialPlan){"&flow mach = 0.5, reynolds = 100 /",
                                           .grid = lattice_grid(&box), .formula = trial_waves});
    assert_int_equal(trial.fallback_faces, 0);
    trial_release(&trial);
}

static void assert_names_the_cell(Quantity unknown, double value)
{
    const Lattice box = {{{10, 8, 5}}, .sides = SIDES(FARFIELD, WALL, PERIODIC)};
    Trial trial =
        trial_create((TrialPlan){"&flow mach = 0.5, reynolds = 100 /\n&time dt = 0.1, steps = 1 /",
                                 .grid = lattice_grid(&box), .ranks = 3});
    trial.cells[trial_cell_at(&trial, vec3(0.65, 0.5625, 0.5)) - trial.cells].fluid.at[unknown] =
        value;
    trial_write(&trial);
    March *march = march_create(trial.run->flow, &trial.run->settings);
    StepReport report;
    Error error;
    assert_int_equal(march_step(march, &report, &error), 3);
    print_message("%s\n", error.message);
    assert_int_equal(march_step_count(march), 0);
    assert_mentions(error.message, "step 1 ");
    assert_mentions(error.message, quantity_name(trial.run->flow, unknown));
    assert_mentions(error.message, "block 1 (block), cell (7, 5, 3)");
    assert_mentions(error.message, "(0.65, 0.5625, 0.5)");
    march_release(march);
    trial_release(&trial);
}

/* One solve spreads a NaN over the whole grid, and the message must still name its source. */
static void a_step_that_cannot_be_taken_names_the_cell_at_fault(void **state)
{
    (void)state;
    assert_names_the_cell(QUANTITY_PRESSURE, -1);
    assert_names_the_cell(QUANTITY_VELOCITY_Y, NAN);
    assert_names_the_cell(QUANTITY_VELOCITY_Z, 1e30);
}

/* The first try goes to NaN from a sound flow, and must leave nothing behind that spoils the next.
 */
static void a_hybrid_run_recovers_from_a_try_that_was_not_finite(void **state)
{
    (void)state;
    const Lattice box = {{{10, 8, 5}}, .sides = SIDES(FARFIELD, WALL, PERIODIC)};
    const char *const text = "&flow mach = 0.5, reynolds = 100 /\n"
                             "&turbulence model = 'sa', hybrid = 'ddes' /\n"
                             "&time dt = 0.1, steps = 1 /";
    Trial trial = trial_create((TrialPlan){text, .grid = lattice_grid(&box)});
    March *march = march_create(trial.run->flow, &trial.run->settings);
    *field_at(trial.run->flow->closure, CLOSURE_LES_SHARE, index_of(2, 2, 2)) = NAN;
    StepReport report;
    Error error;
    assert_int_equal(march_step(march, &report, &error), STATUS_OK);
    assert_int_equal(report.retries, 1);
    march_release(march);
    trial_release(&trial);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(faces_that_fall_back_to_first_order_are_counted),
        cmocka_unit_test(a_smooth_flow_has_no_fallback),
        cmocka_unit_test(a_hybrid_run_recovers_from_a_try_that_was_not_finite),
        cmocka_unit_test(a_step_that_cannot_be_taken_names_the_cell_at_fault),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
