/* The central fluxes, and the metrics that keep their order on a curved grid. */
#include "support/lattice.h"
#include "support/trial.h"

#include "burble/base/memory.h"
#include "burble/physics/upwinding.h"

#define EULER "&flow mach = 0.5, viscosity = 'none' / &time dt = 0.1, steps = 1 /"
#define NO_DISSIPATION "scheme.dissipation=0"

/* Of period 1, with every line curved and every face twisted. */
static Vec3 wavy(Vec3 unit)
{
    const Vec3 a = vec3_scale(2 * M_PI, unit);
    return vec3_add_scaled(unit, 0.025,
                           vec3(sin(a.y + a.z) + 0.5 * sin(a.x), sin(a.z - a.x + 1),
                                sin(a.x + a.y + 2) + 0.5 * cos(a.z)));
}

static Grid periodic_grid(int cells, Vec3 (*shape)(Vec3))
{
    return lattice_grid(
        &(Lattice){{{cells, cells, cells}}, shape, .sides = SIDES(PERIODIC, PERIODIC, PERIODIC)});
}

static Fluid euler_flux(Vec3 at, int axis)
{
    const Fluid f = trial_waves(at);
    const double mass = f.density * f.velocity.at[axis];
    Fluid flux = {.density = mass, .velocity = vec3_scale(mass, f.velocity)};
    flux.velocity.at[axis] += f.pressure;
    flux.pressure = mass * (3.5 * f.pressure / f.density + 0.5 * vec3_dot(f.velocity, f.velocity));
    return flux;
}

/* The rms difference of the residual from the flux's divergence, whose own error is 1e-9. */
static double truncation_error(const char *const *scheme, int cells, Vec3 (*shape)(Vec3))
{
    const double step = 1e-6;
    Trial trial = trial_create(
        (TrialPlan){EULER, scheme, periodic_grid(cells, shape), .formula = trial_waves});
    double sum = 0;
    for (const TrialCell *cell = trial.cells; cell < trial.cells + trial.count; cell++) {
        double divergence[UNKNOWNS] = {0};
        for (int face = 0; face < 6; face++) {
            Vec3 at = cell->center;
            at.at[face_axis(face)] += face_outward(face) * step;
            const Fluid flux = euler_flux(at, face_axis(face));
            for (int e = 0; e <= QUANTITY_PRESSURE; e++)
                divergence[e] += face_outward(face) * flux.at[e] / (2 * step);
        }
        for (int e = 0; e <= QUANTITY_PRESSURE; e++)
            sum += pow(cell->residual[e] / cell->volume - divergence[e], 2) / trial.count;
    }
    trial_release(&trial);
    return sqrt(sum);
}

static double order_of(const char *const *scheme, Vec3 (*shape)(Vec3))
{
    return log(truncation_error(scheme, 32, shape) / truncation_error(scheme, 40, shape)) /
           log(40. / 32);
}

static void each_flux_has_its_order_on_a_cartesian_grid(void **state)
{
    (void)state;
    assert_figure(order_of(OVERRIDES(NO_DISSIPATION), NULL), 5.8, 6.1, "sixth");
    assert_figure(order_of(OVERRIDES(NO_DISSIPATION, "scheme.central_order=4"), NULL), 3.8, 4.1,
                  "fourth");
    assert_figure(order_of(OVERRIDES("scheme.dissipation=1"), NULL), 4.8, 6.1, "with WENO");
}

static void the_order_is_at_least_four_on_a_wavy_grid(void **state)
{
    (void)state;
    assert_figure(order_of(OVERRIDES(NO_DISSIPATION), wavy), 3.8, 6.1, "sixth");
    assert_figure(order_of(OVERRIDES(NO_DISSIPATION, "scheme.central_order=4"), wavy), 3.8, 4.1,
                  "fourth");
}

/* For u = (sin 2 pi y, sin 2 pi z, sin 2 pi x), friction is -4 pi^2 u / Re. */
static Fluid shear_waves(Vec3 at)
{
    const Vec3 a = vec3_scale(2 * M_PI, at);
    return (Fluid){.density = 1,
                   .velocity = vec3(sin(a.y), sin(a.z), sin(a.x)),
                   .pressure = HALF_MACH_PRESSURE};
}

static double friction_error(int cells)
{
    Trial trials[2];
    for (int t = 0; t < 2; t++)
        trials[t] = trial_create((TrialPlan){t ? "&flow mach = 0.5, reynolds = 1 /" : EULER,
                                             OVERRIDES(NO_DISSIPATION), periodic_grid(cells, wavy),
                                             .formula = shear_waves});
    double sum = 0;
    for (int n = 0; n < trials[0].count; n++) {
        const TrialCell *cell = &trials[1].cells[n];
        for (int e = QUANTITY_VELOCITY_X; e <= QUANTITY_VELOCITY_Z; e++) {
            const double drag = (cell->residual[e] - trials[0].cells[n].residual[e]) / cell->volume;
            sum += pow(drag - 4 * M_PI * M_PI * cell->fluid.at[e], 2) / trials[0].count;
        }
    }
    trial_release(&trials[0]);
    trial_release(&trials[1]);
    return sqrt(sum);
}

static void the_viscous_terms_keep_their_order_on_a_wavy_grid(void **state)
{
    (void)state;
    assert_figure(log(friction_error(32) / friction_error(40)) / log(40. / 32), 3.8, 4.2, "order");
}

static Fluid rough_velocity(Vec3 at)
{
    return (Fluid){
        .density = 1,
        .velocity = vec3_scale(0.3, vec3(sin(901 * at.y + 77 * at.x), sin(613 * at.z + 419 * at.y),
                                         sin(853 * at.x + 307 * at.z))),
        .pressure = HALF_MACH_PRESSURE};
}

/* At a uniform pressure, only dissipation can change the kinetic energy. */
static double kinetic_energy_loss(const char *const *scheme)
{
    Trial trial = trial_create(
        (TrialPlan){EULER, scheme, periodic_grid(12, lattice_twisted), .formula = rough_velocity});
    double sum = 0, size = 0;
    for (const TrialCell *cell = trial.cells; cell < trial.cells + trial.count; cell++) {
        const Vec3 u = cell->fluid.velocity;
        const double loss =
            vec3_dot(u, vec3(cell->residual[1], cell->residual[2], cell->residual[3])) -
            0.5 * vec3_dot(u, u) * cell->residual[0];
        sum += loss;
        size += fabs(loss);
    }
    trial_release(&trial);
    return sum / size;
}

static void only_the_dissipation_changes_the_kinetic_energy(void **state)
{
    (void)state;
    assert_figure(fabs(kinetic_energy_loss(OVERRIDES(NO_DISSIPATION))), 0, 1e-13, "sixth order");
    assert_figure(fabs(kinetic_energy_loss(OVERRIDES(NO_DISSIPATION, "scheme.central_order=4"))), 0,
                  1e-13, "fourth order");
    const char *const fluxes[] = {"scheme.flux='lde'", "scheme.flux='roe'",
                                  "scheme.flux='jameson'"};
    for (int n = 0; n < COUNT_OF(fluxes); n++)
        assert_figure(kinetic_energy_loss(OVERRIDES(fluxes[n], "scheme.dissipation=1")), 0.01, 1,
                      "%s", fluxes[n]);
}

static Fluid zigzag(Vec3 at)
{
    return (Fluid){.density = 1,
                   .velocity = vec3(0, 1e-3 * sin(8 * M_PI * at.x), 0),
                   .pressure = HALF_MACH_PRESSURE};
}

/* The fourth difference of a zigzag is 16 times it; the speed of sound is 2, and h is 1/8. */
static void jamesons_dissipation_is_the_fourth_difference(void **state)
{
    (void)state;
    Trial trial = trial_create(
        (TrialPlan){EULER, OVERRIDES("scheme.flux='jameson'", "scheme.dissipation=0.5"),
                    periodic_grid(8, NULL), .formula = zigzag});
    for (const TrialCell *cell = trial.cells; cell < trial.cells + trial.count; cell++)
        assert_near(cell->residual[QUANTITY_VELOCITY_Y] / cell->volume,
                    0.5 * 0.01 * 2 * 8 * 16 * cell->fluid.velocity.y, 1e-12);
    trial_release(&trial);
}

static double travin(double strain, double vorticity, double viscosity, double filter, double time)
{
    const double mean_square = (strain * strain + vorticity * vorticity) / 2;
    const double b =
        2 * vorticity * fmax(strain, vorticity) / fmax(mean_square, pow(1e-3 / time, 2));
    const double length = sqrt(viscosity / (pow(0.09, 1.5) * fmax(sqrt(mean_square), 0.1 / time)));
    return tanh(pow(fmax(filter / (length * tanh(pow(b, 4))) - 0.5, 0), 3));
}

static void the_adaptive_function_follows_its_formula(void **state)
{
    (void)state;
    Random random = {7};
    int between = 0;
    for (int n = 0; n < 2000; n++) {
        const double strain = exp(random_between(&random, -5, 4));
        const double vorticity = strain * random_between(&random, 0.1, 2);
        const double viscosity = exp(random_between(&random, -9, -4)), filter = 0.03;
        const double expected = travin(strain, vorticity, viscosity, filter, 2);
        assert_near(upwinding_adaptive(pack_of(strain), pack_of(vorticity), pack_of(viscosity),
                                       pack_of(filter), 0.5)[0],
                    expected, 1e-9);
        between += expected > 0.01 && expected < 0.99;
    }
    assert_true(between > 100);
    /* Irrotational flow, and inviscid flow. */
    assert_near(upwinding_adaptive(pack_of(3), pack_of(0), pack_of(1), pack_of(0.03), 1)[0], 1, 0);
    assert_near(upwinding_adaptive(pack_of(3), pack_of(3), pack_of(0), pack_of(0.03), 1)[0], 1, 0);
}

static double largest_split_difference(const char *const *grid)
{
    const char *text = "&flow mach = 0.5, reynolds = 1e3 / &scheme adaptive = .true. /\n"
                       "&time dt = 0.1, steps = 1 /";
    const Index sizes[] = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}, {{5, 2, 2}}};
    Trial whole = trial_create((TrialPlan){text, grid, .formula = trial_waves});
    double largest = 0;
    for (int s = 0; s < COUNT_OF(sizes); s++) {
        Trial split =
            trial_create((TrialPlan){text, grid, .part_size = sizes[s], .formula = trial_waves});
        largest = worse(largest, trial_residual_difference(&split, &whole, NULL));
        trial_release(&split);
    }
    trial_release(&whole);
    return largest;
}

static void the_residual_does_not_know_the_split(void **state)
{
    (void)state;
    assert_figure(largest_split_difference(OVERRIDES("grid.naca='2412'", "grid.topology='c'",
                                                     "grid.nodes=57,17,4", "grid.outer_radius=2")),
                  0, 1e-12, "C-grid");
    assert_figure(
        largest_split_difference(OVERRIDES("grid.kind='cylinder'", "grid.nodes=65,13",
                                           "grid.wall_spacing=0.04", "grid.outer_radius=1.5")),
        0, 1e-12, "cylinder");
}

static void blocks_of_any_orientation_give_the_same_residual(void **state)
{
    (void)state;
    const Lattice lattice = {{{14, 13, 12}}, wavy, .sides = SIDES(PERIODIC, FARFIELD, PERIODIC)};
    const char *text = "&flow mach = 0.5, reynolds = 100 / &scheme dissipation = 0.3 /";
    Trial whole =
        trial_create((TrialPlan){text, .grid = lattice_grid(&lattice), .formula = trial_waves});
    double largest = 0;
    for (int seed = 0; seed < 6; seed++) {
        Random random = {(uint64_t)seed};
        Trial cut = trial_create((TrialPlan){
            text, .grid = lattice_shattered(&lattice, 1 + seed, &random), .formula = trial_waves});
        largest = worse(largest, trial_residual_difference(&cut, &whole, NULL));
        trial_release(&cut);
    }
    assert_figure(largest, 0, 1e-12, "difference over the flux");
    trial_release(&whole);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_flux_has_its_order_on_a_cartesian_grid),
        cmocka_unit_test(the_order_is_at_least_four_on_a_wavy_grid),
        cmocka_unit_test(the_viscous_terms_keep_their_order_on_a_wavy_grid),
        cmocka_unit_test(only_the_dissipation_changes_the_kinetic_energy),
        cmocka_unit_test(jamesons_dissipation_is_the_fourth_difference),
        cmocka_unit_test(the_adaptive_function_follows_its_formula),
        cmocka_unit_test(the_residual_does_not_know_the_split),
        cmocka_unit_test(blocks_of_any_orientation_give_the_same_residual),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
