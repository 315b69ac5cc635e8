#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "burble/app/stop.h"

/* Runs a job on a made-up clock, and gives the time at which its last file is written. */
static double end_of_job(double minutes, double step, double write)
{
    const Case settings = {.time.wall_minutes = minutes, .output.checkpoint_minutes = 30};
    double now = 5;
    WallClock clock = wall_clock_create(&settings, now);
    for (;;) {
        now += step;
        wall_clock_note_step(&clock, step);
        if (wall_clock_is_spent(&clock, now)) return now + 2 * write;
        if (!wall_clock_wants_checkpoint(&clock, now)) continue;
        wall_clock_note_checkpoint(&clock, now, now + write);
        now += write;
    }
}

static void a_job_ends_inside_its_time_and_uses_most_of_it(void **state)
{
    (void)state;
    for (int minutes = 10; minutes < 200; minutes += 7) {
        for (int step = 1; step < 40; step += 6) {
            for (int write = 1; write < 40; write += 6) {
                const double spare = 60 * minutes - end_of_job(minutes, step, write);
                assert_true(spare > 0 && spare <= 2 * step + 2 * write);
            }
        }
    }
}

static void checkpoints_come_a_period_after_the_last(void **state)
{
    (void)state;
    const Case settings = {.time.wall_minutes = INFINITY, .output.checkpoint_minutes = 1};
    WallClock clock = wall_clock_create(&settings, 10);
    assert_false(wall_clock_wants_checkpoint(&clock, 69));
    assert_true(wall_clock_wants_checkpoint(&clock, 70));
    wall_clock_note_checkpoint(&clock, 70, 75);
    assert_false(wall_clock_wants_checkpoint(&clock, 134));
    assert_true(wall_clock_wants_checkpoint(&clock, 135));
    assert_false(wall_clock_is_spent(&clock, 1e9));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_job_ends_inside_its_time_and_uses_most_of_it),
        cmocka_unit_test(checkpoints_come_a_period_after_the_last),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
