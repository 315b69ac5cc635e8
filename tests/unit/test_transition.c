/* SA's trip term, and the seeded region of the tripless set-up. */
#include "support/lattice.h"
#include "support/published_models.h"
#include "support/trial.h"

#include "burble/base/memory.h"
#include "burble/physics/sa.h"

static double published_trip(double omega_t, double dx, double du, double d_t, double d)
{
    const double g_t = fmin(0.1, du / (omega_t * dx));
    return du * du * g_t * exp(-2 * pow(omega_t / du, 2) * (d * d + g_t * g_t * d_t * d_t));
}

static void the_trip_term_follows_the_formula(void **state)
{
    (void)state;
    Random random = {1};
    for (int n = 0; n < 20000; n++) {
        const double omega_t = random_decades(&random, 1, 5), dx = random_decades(&random, -3, -1);
        const double du = random_decades(&random, -3, 0), d_t = dx * random_between(&random, 0, 9);
        const double d = du / omega_t * random_between(&random, 0, 3);
        const SaTrip trip = {pack_of(omega_t), pack_of(dx)};
        assert_near(sa_trip_source(trip, pack_of(du * du), pack_of(d_t * d_t), pack_of(d))[0],
                    published_trip(omega_t, dx, du, d_t, d), 1e-14 * du * du);
        assert_near(sa_trip_source(trip, pack_of(0), pack_of(d_t * d_t), pack_of(d))[0], 0, 0);
    }
}

#define LAMINAR "&turbulence model = 'sa', nu_tilde_ratio = 0 /\n&time dt = 0.1, steps = 1 /\n"

/* The wall's vorticity is 4 + 2 cos(2 pi span), whose mean is 4. */
static Fluid shear(double height, double span)
{
    return (Fluid){.density = 1,
                   .velocity = vec3((4 + 2 * cos(2 * M_PI * span)) * height, 0, 0),
                   .pressure = HALF_MACH_PRESSURE};
}

static Fluid shear_y_up(Vec3 at)
{
    return shear(at.y, at.z);
}

static Fluid shear_z_up(Vec3 at)
{
    return shear(at.z, at.y);
}

static Vec3 z_up(Vec3 unit)
{
    return vec3(unit.x, -unit.z, unit.y);
}

/* Where nu~ is zero, the trip is all that its residual holds. One trip falls on a face and the
 * other on a node, and neither is given on the wall. */
static void assert_trips_in_shear(bool is_z_up, int blocks)
{
    const Lattice lattice = {{{20, 10, 6}},
                             is_z_up ? z_up : NULL,
                             .sides = {BOUNDARY_EXTRAPOLATE, BOUNDARY_EXTRAPOLATE, BOUNDARY_WALL,
                                       BOUNDARY_EXTRAPOLATE, BOUNDARY_PERIODIC, BOUNDARY_PERIODIC}};
    Random random = {2};
    Trial trial =
        trial_create((TrialPlan){"&flow mach = 0.5, reynolds = 1e4 /\n" LAMINAR
                                 "&trip position = 0.21, 0.3 /\n&trip position = 0.7, -0.1 /\n",
                                 OVERRIDES(is_z_up ? "flow.up_axis='z'" : "flow.up_axis='y'"),
                                 lattice_shattered(&lattice, blocks, &random),
                                 .formula = is_z_up ? shear_z_up : shear_y_up});
    double largest = 0;
    for (const TrialCell *cell = trial.cells; cell < trial.cells + trial.count; cell++) {
        const double d = is_z_up ? cell->center.z : cell->center.y, x = cell->center.x;
        const double d_t = hypot(fmin(fabs(x - 0.21), fabs(x - 0.7)), d);
        const double rate = published_trip(4, 0.05, cell->fluid.velocity.x, d_t, d);
        assert_near(-cell->residual[FLUID_NU_TILDE] / cell->volume, rate, 1e-12);
        largest = fmax(largest, rate);
    }
    assert_true(largest > 0.01);
    trial_release(&trial);
}

static void trips_stand_on_the_nearest_wall_in_any_blocks(void **state)
{
    (void)state;
    assert_trips_in_shear(false, 1);
    assert_trips_in_shear(false, 9);
    assert_trips_in_shear(true, 5);
}

static void only_the_seeded_region_starts_with_eddy_viscosity(void **state)
{
    (void)state;
    for (int is_z_up = 0; is_z_up < 2; is_z_up++) {
        const Lattice lattice = {
            {{10, 10, 4}}, is_z_up ? z_up : NULL, .sides = SIDES(FARFIELD, FARFIELD, PERIODIC)};
        Trial trial = trial_create((TrialPlan){
            "&flow mach = 0.5, reynolds = 1e4 /\n" LAMINAR,
            OVERRIDES(is_z_up ? "flow.up_axis='z'" : "flow.up_axis='y'",
                      "turbulence.seeded_region=0.2,0.5,0.6,0.8", "turbulence.seeded_ratio=30"),
            .grid = lattice_grid(&lattice)});
        for (const TrialCell *cell = trial.cells; cell < trial.cells + trial.count; cell++) {
            const double height = is_z_up ? cell->center.z : cell->center.y;
            const bool is_inside = fabs(cell->center.x - 0.35) < 0.15 && fabs(height - 0.7) < 0.1;
            assert_near(cell->fluid.nu_tilde, is_inside ? 30e-4 : 0, 1e-18);
        }
        trial_release(&trial);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_trip_term_follows_the_formula),
        cmocka_unit_test(trips_stand_on_the_nearest_wall_in_any_blocks),
        cmocka_unit_test(only_the_seeded_region_starts_with_eddy_viscosity),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
