/* The control of a steady run's CFL number, and its judgement of a stall. The tests hold the rules,
 * and leave their constants free. */
#include "support/figures.h"

#include "burble/march/cfl.h"
#include "burble/march/steady/pace.h"

enum { LONG = 100000 }; /* more sub-iterations than any rule waits for */

static const Norms calm = {.largest_correction = 1e-3}, violent = {.largest_correction = 1e3};

static double settled_cfl(const Pace *pace, const Norms *norms)
{
    double cfl = FIRST_CFL;
    for (int n = 0; n < 1000; n++)
        cfl = pace_next_cfl(pace, cfl, norms, false, 0);
    return cfl;
}

static void small_corrections_raise_the_cfl_number_to_its_ceiling(void **state)
{
    (void)state;
    const Pace pace = pace_start();
    assert_near(settled_cfl(&pace, &calm), pace.ceiling, 0);
    assert_near(settled_cfl(&pace, &(Norms){0}), pace.ceiling, 0);
}

static void trouble_lowers_it_but_never_to_zero(void **state)
{
    (void)state;
    const Pace pace = pace_start();
    assert_true(pace_next_cfl(&pace, 100, &violent, false, 0) < 100);
    assert_true(pace_next_cfl(&pace, 100, &calm, true, 0) < 100);
    assert_true(settled_cfl(&pace, &violent) >= MIN_CFL);
    double cfl = 100;
    for (int n = 0; n < 1000; n++)
        cfl = pace_next_cfl(&pace, cfl, &calm, true, 0);
    assert_true(cfl >= MIN_CFL);
    assert_true(pace_after_failure(pace).ceiling < pace.ceiling);
}

static void only_a_calm_flow_keeps_its_operator(void **state)
{
    (void)state;
    const Pace pace = pace_start();
    const double cfl = pace.ceiling;
    assert_true(pace_keeps_operator(&pace, cfl, cfl, &calm));
    assert_false(pace_keeps_operator(&pace, cfl, cfl, &violent));
    assert_false(pace_keeps_operator(&pace, cfl, cfl, &(Norms){.limited_lines = 1}));
    assert_false(pace_keeps_operator(&pace, FIRST_CFL, cfl, &calm));
}

static void progress_restores_the_ceiling_after_a_failure(void **state)
{
    (void)state;
    Pace pace = pace_after_failure(pace_start());
    for (int n = 1000; n > 0; n--)
        pace_review(&pace, 0.1 * n);
    assert_near(pace.ceiling, pace_start().ceiling, 0);
}

static void without_progress_short_and_long_steps_take_turns(void **state)
{
    (void)state;
    Pace pace = pace_start();
    int falls = 0, rises = 0;
    for (int n = 0; n < LONG; n++) {
        const double before = pace.ceiling;
        pace_review(&pace, 4);
        falls += pace.ceiling < before;
        rises += pace.ceiling > before;
        assert_true(pace.ceiling > 0 && pace.ceiling <= pace_start().ceiling);
    }
    assert_true(falls > 1 && rises > 1);
}

/* With steps of 20 sub-iterations. Zero if there is no stall. */
static int step_of_stall(double (*orders_left)(int step))
{
    Idleness idleness = idleness_start();
    for (int step = 1; step < LONG / 20; step++) {
        idleness_add_step(&idleness, orders_left(step), 20);
        if (idleness_is_stall(&idleness)) return step;
    }
    return 0;
}

static double flat(int step)
{
    return fmax(8 - step, 3);
}

static double cycling(int step)
{
    return 3 + step % 4;
}

static double slow(int step)
{
    return 1000 - 0.02 * step;
}

static void a_flat_or_cycling_run_stalls_and_a_slow_one_does_not(void **state)
{
    (void)state;
    assert_in_range(step_of_stall(flat), 6, 200);
    assert_in_range(step_of_stall(cycling), 6, 200);
    assert_int_equal(step_of_stall(slow), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_corrections_raise_the_cfl_number_to_its_ceiling),
        cmocka_unit_test(trouble_lowers_it_but_never_to_zero),
        cmocka_unit_test(only_a_calm_flow_keeps_its_operator),
        cmocka_unit_test(progress_restores_the_ceiling_after_a_failure),
        cmocka_unit_test(without_progress_short_and_long_steps_take_turns),
        cmocka_unit_test(a_flat_or_cycling_run_stalls_and_a_slow_one_does_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
