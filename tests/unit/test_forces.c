#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "burble/base/random.h"
#include "burble/monitor/forces.h"
#include "burble/monitor/moments.h"
#include "burble/monitor/walls.h"

#define ASSERT_NEAR(a, b) assert_true(fabs((a) - (b)) <= 1e-12)

static const double freestream_pressure = 1 / (1.4 * 0.5 * 0.5);

static Case case_at(double alpha, double beta, UpAxis up_axis)
{
    return (Case){
        .flow = {.mach = 0.5, .gamma = 1.4, .alpha = alpha, .beta = beta, .up_axis = up_axis},
        .reference = {.area = 4, .length = 2, .moment_center = {0.25, 0, 0}}};
}

/* A plate of area 2 whose upper side has cp = -3 and cf = 0.1, one unit ahead of the moment's
 * centre and half a unit above it. */
static Forces plate_forces(const Case *settings)
{
    const Vec3 up = settings->flow.up_axis == UP_Z ? vec3(0, 0, 1) : vec3(0, 1, 0);
    const WallFace face = {.center = vec3_add_scaled(vec3(-0.75, 0, 0), 0.5, up),
                           .area = vec3_scale(2, up)};
    const WallLoad load = {.pressure = freestream_pressure - 1.5, .friction = vec3(0.05, 0, 0)};
    return forces_integrate(settings, &face, &load, 1);
}

static void suction_ahead_of_the_center_lifts_the_nose(void **state)
{
    (void)state;
    for (UpAxis up = UP_Y; up <= UP_Z; up++) {
        const Case settings = case_at(30, 0, up);
        const Forces forces = plate_forces(&settings);
        ASSERT_NEAR(forces.pressure[up == UP_Y ? FORCE_CY : FORCE_CZ], 1.5);
        ASSERT_NEAR(forces.pressure[up == UP_Y ? FORCE_CZ : FORCE_CY], 0);
        ASSERT_NEAR(forces.pressure[FORCE_CL], 1.5 * sqrt(0.75));
        ASSERT_NEAR(forces.pressure[FORCE_CD], 0.75);
        ASSERT_NEAR(forces.pressure[FORCE_CM], 0.75);
        ASSERT_NEAR(forces.viscous[FORCE_CX], 0.05);
        ASSERT_NEAR(forces.viscous[FORCE_CL], -0.025);
        ASSERT_NEAR(forces.viscous[FORCE_CD], 0.05 * sqrt(0.75));
        ASSERT_NEAR(forces.viscous[FORCE_CM], 0.0125);
    }
}

static void sideslip_rotates_the_drag_but_not_the_lift(void **state)
{
    (void)state;
    const Case settings = case_at(30, 60, UP_Y);
    const Forces forces = plate_forces(&settings);
    ASSERT_NEAR(forces.pressure[FORCE_CL], 1.5 * sqrt(0.75));
    ASSERT_NEAR(forces.pressure[FORCE_CD], 0.375);
}

static WallRow row_for(WallLoad load)
{
    const Case settings = case_at(0, 0, UP_Y);
    const WallFace face = {.area = vec3(0, 3, 0), .distance = 1e-3};
    WallRow row = {0};
    wall_row_evaluate(&row, &settings.flow, &face, &load);
    return row;
}

static void friction_is_tangential_and_negative_against_the_stream(void **state)
{
    (void)state;
    const WallRow row =
        row_for((WallLoad){freestream_pressure, 0.5, 1e-4, .friction = vec3(-0.012, 7, 0.016)});
    ASSERT_NEAR(row.values[WALL_CP], 0);
    ASSERT_NEAR(row.values[WALL_CF], -0.04);
    ASSERT_NEAR(row.values[WALL_CF_X], -0.024);
    ASSERT_NEAR(row.values[WALL_CF_Y], 0);
    ASSERT_NEAR(row.values[WALL_YPLUS], 1); /* u_tau = 0.2, nu = 2e-4 */
    ASSERT_NEAR(row.values[WALL_ISENTROPIC_MACH], 0.5);
}

static void isentropic_mach_runs_from_stagnation_to_sonic(void **state)
{
    (void)state;
    const double total = freestream_pressure * pow(1.05, 3.5);
    const WallRow sonic = row_for((WallLoad){.pressure = total / pow(1.2, 3.5), .density = 1});
    ASSERT_NEAR(sonic.values[WALL_ISENTROPIC_MACH], 1);
    ASSERT_NEAR(sonic.values[WALL_YPLUS], 0);
    ASSERT_NEAR(row_for((WallLoad){.pressure = 1.01 * total}).values[WALL_ISENTROPIC_MACH], 0);
}

/* Sums of squares would lose every digit of this variance. */
static void running_moments_keep_their_digits_on_a_large_mean(void **state)
{
    (void)state;
    Random random = {1};
    double mean = 0, variance = 0, duration = 0, sum = 0, squares = 0;
    for (int n = 0; n < 10000; n++) {
        const double weight = random_between(&random, 0.1, 1);
        const double value = 1e6 + random_between(&random, -1e-3, 1e-3);
        duration += weight;
        sum += weight * (value - 1e6);
        squares += weight * (value - 1e6) * (value - 1e6);
        variance = covariance_updated(variance, value - mean, value - mean, weight / duration);
        mean = mean_updated(mean, value - mean, weight / duration);
    }
    const double offset = sum / duration;
    assert_true(fabs(mean - 1e6 - offset) < 1e-7);
    assert_true(fabs(variance / (squares / duration - offset * offset) - 1) < 1e-5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(suction_ahead_of_the_center_lifts_the_nose),
        cmocka_unit_test(sideslip_rotates_the_drag_but_not_the_lift),
        cmocka_unit_test(friction_is_tangential_and_negative_against_the_stream),
        cmocka_unit_test(isentropic_mach_runs_from_stagnation_to_sonic),
        cmocka_unit_test(running_moments_keep_their_digits_on_a_large_mean),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
