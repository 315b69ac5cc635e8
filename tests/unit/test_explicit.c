/* Runge-Kutta steps: their order, and their agreement with dual time stepping. */
#include "support/lattice.h"
#include "support/trial.h"

static Trial run_with(const char *const *settings, StepReport *report)
{
    const Lattice lattice = {{{24, 20, 1}}, .sides = SIDES(PERIODIC, PERIODIC, SYMMETRY)};
    Trial trial =
        trial_create((TrialPlan){"&flow mach = 0.5, reynolds = 100 /\n"
                                 "&scheme central_order = 4 /\n"
                                 "&time method = 'explicit', end_time = 0.2 /",
                                 settings, lattice_grid(&lattice), .formula = trial_waves});
    *report = trial_march(&trial);
    return trial;
}

static double difference(const char *const *one, const char *const *other)
{
    StepReport report;
    Trial a = run_with(one, &report), b = run_with(other, &report);
    double largest = 0;
    for (int n = 0; n < a.count; n++)
        for (int e = 0; e <= QUANTITY_PRESSURE; e++)
            largest = worse(largest, a.cells[n].fluid.at[e] - b.cells[n].fluid.at[e]);
    trial_release(&a);
    trial_release(&b);
    return largest;
}

#define STEP(dt) OVERRIDES("time.dt=" #dt, "scheme.dissipation=0")

static void the_steps_are_of_fourth_order(void **state)
{
    (void)state;
    assert_figure(log2(difference(STEP(0.01), STEP(0.005)) / difference(STEP(0.005), STEP(0.0025))),
                  3.8, 4.2, "order");
}

static void dual_time_comes_to_the_same_flow(void **state)
{
    (void)state;
    const double coarse = difference(
        STEP(0.005), OVERRIDES("time.dt=0.002", "scheme.dissipation=0", "time.method='dual'",
                               "time.residual_drop=5", "time.subiterations=50"));
    const double fine = difference(
        STEP(0.005), OVERRIDES("time.dt=0.001", "scheme.dissipation=0", "time.method='dual'",
                               "time.residual_drop=5", "time.subiterations=50"));
    assert_figure(log2(coarse / fine), 1.8, 2.2, "order of the difference");
}

static void a_long_step_is_taken_in_stable_parts(void **state)
{
    (void)state;
    StepReport report;
    Trial trial = run_with(STEP(0.2), &report);
    assert_int_equal(report.step, 1);
    assert_true(report.subiterations > 5);
    trial_release(&trial);
    assert_figure(difference(STEP(0.2), STEP(0.005)), 0, 1e-3, "difference from short steps");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_steps_are_of_fourth_order),
        cmocka_unit_test(dual_time_comes_to_the_same_flow),
        cmocka_unit_test(a_long_step_is_taken_in_stable_parts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
