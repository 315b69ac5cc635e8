/* A grid that moves must not disturb the flow that passes through it. */
#include "support/lattice.h"
#include "support/trial.h"

#include "burble/base/memory.h"

static void a_pose_has_the_rates_of_its_own_motion(void **state)
{
    (void)state;
    const MotionSettings motions[] = {
        {MOTION_SINE, 3, 0.2, .start_time = 1, .reduced_frequency = 0.4, .phase = 70},
        {MOTION_RAMP, -20, 0.5, .start_time = 1, .duration = 4}};
    const double step = 1e-6;
    FOR_EACH_INDEX (pick, box_of_size(index_of(COUNT_OF(motions), 8, 1))) {
        const MotionSettings *motion = &motions[pick.i];
        const double time = pick.j + 0.3;
        const Pose now = motion_pose(motion, 2, time);
        const Pose before = motion_pose(motion, 2, time - step),
                   after = motion_pose(motion, 2, time + step);
        assert_near(now.pitch_rate, (after.pitch - before.pitch) / (2 * step), 1e-7);
        assert_near(now.plunge_rate, (after.plunge - before.plunge) / (2 * step), 1e-7);
    }
    /* A quarter of the period, which is pi L / k. */
    assert_near(motion_pose(&motions[0], 2, 1 + M_PI * 2 / 0.4 / 4).pitch, 3, 1e-12);
    assert_near(motion_pose(&motions[1], 2, 9).pitch, -20, 0);
}

static const char *const STREAM = "&flow mach = 0.5, reynolds = 100, alpha = 25 /\n"
                                  "&motion pitch = 30, plunge = 0.2, reduced_frequency = 1, phase "
                                  "= 40, center = 0.3, 0.1, 0.7 /\n"
                                  "&time dt = 0.05, steps = 4 /";

/* In the grid's axes, the stream's angle of attack has grown by the pitch. */
static double departure_from_stream(const char *const *settings, Grid grid)
{
    Trial trial = trial_create((TrialPlan){STREAM, settings, .grid = grid});
    trial_march(&trial);
    const double alpha = (25 + 30 * sin(2 * 0.2)) * M_PI / 180;
    const bool z_up = trial.run->settings.flow.up_axis == UP_Z;
    const Fluid stream = {.density = 1,
                          .velocity =
                              vec3(cos(alpha), z_up ? 0 : sin(alpha), z_up ? sin(alpha) : 0),
                          .pressure = HALF_MACH_PRESSURE};
    double largest = 0;
    for (const TrialCell *cell = trial.cells; cell < trial.cells + trial.count; cell++)
        for (int e = 0; e <= QUANTITY_PRESSURE; e++)
            largest = worse(largest, cell->fluid.at[e] - stream.at[e]);
    trial_release(&trial);
    return largest;
}

static void a_uniform_stream_stays_uniform_on_a_moving_grid(void **state)
{
    (void)state;
    const char *const *const schemes[] = {
        OVERRIDES("scheme.flux='lde'"), OVERRIDES("scheme.flux='roe'", "flow.up_axis='z'"),
        OVERRIDES("scheme.adaptive=.true.", "turbulence.model='sa'"),
        OVERRIDES("scheme.flux='jameson'", "time.method='explicit'")};
    const Lattice lattice = {
        {{9, 7, 6}}, lattice_twisted, .sides = SIDES(FARFIELD, FARFIELD, FARFIELD)};
    const Lattice extruded = {{{9, 7, 6}}, .sides = SIDES(FARFIELD, FARFIELD, PERIODIC)};
    Random random = {3};
    double largest = 0;
    for (int s = 0; s < COUNT_OF(schemes); s++) {
        largest = worse(largest,
                        departure_from_stream(schemes[s], lattice_shattered(&lattice, 4, &random)));
        largest = worse(largest, departure_from_stream(schemes[s], lattice_grid(&extruded)));
    }
    assert_figure(largest, 0, 1e-12, "change in four steps");
}

static Fluid spot(Vec3 at)
{
    const Vec3 r = vec3(at.x - 0.4, at.y - 0.5, 0);
    return (Fluid){.density = 1 + 0.1 * exp(-vec3_dot(r, r) / 0.01),
                   .velocity = vec3(1, 0, 0),
                   .pressure = HALF_MACH_PRESSURE};
}

/* The spot ends at (0.6, 0.5). The grid has risen by 0.1 and turned clockwise about (0.4, 0.3). */
static double spot_error(const char *method)
{
    const Lattice lattice = {{{48, 48, 1}}, .sides = SIDES(FARFIELD, FARFIELD, SYMMETRY)};
    Trial trial = trial_create(
        (TrialPlan){"&flow mach = 0.5, viscosity = 'none' / &scheme dissipation = 0.2 /\n"
                    "&motion pitch = 30, plunge = 0.1, duration = 0.2, center = 0.4, 0.3, 0 /\n"
                    "&time dt = 0.002, end_time = 0.2 /",
                    OVERRIDES(method), lattice_grid(&lattice), .formula = spot});
    trial_march(&trial);
    const double c = cos(M_PI / 6), s = sin(M_PI / 6);
    double error = 0;
    for (const TrialCell *cell = trial.cells; cell < trial.cells + trial.count; cell++) {
        const double x = cell->center.x - 0.4, y = cell->center.y - 0.3;
        const Vec3 fixed = vec3(0.4 + c * x + s * y, 0.4 - s * x + c * y, 0);
        error = worse(error, cell->fluid.density - spot(vec3(fixed.x - 0.2, fixed.y, 0)).density);
    }
    trial_release(&trial);
    return error / 0.1;
}

static void a_spot_keeps_its_course_through_a_turning_grid(void **state)
{
    (void)state;
    assert_figure(spot_error("time.method='dual'"), 0, 0.01, "dual: error over the amplitude");
    assert_figure(spot_error("time.method='explicit'"), 0, 0.01,
                  "explicit: error over the amplitude");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pose_has_the_rates_of_its_own_motion),
        cmocka_unit_test(a_uniform_stream_stays_uniform_on_a_moving_grid),
        cmocka_unit_test(a_spot_keeps_its_course_through_a_turning_grid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
