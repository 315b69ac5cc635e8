/* The diagnostics of made-up boundary layers, 0.3 thick, under cells that are 0.05 long. */
#include "support/lattice.h"
#include "support/trial.h"

#include "burble/monitor/model_checks.h"

#define THICKNESS 0.3

static Vec3 clustered(Vec3 unit)
{
    return vec3(unit.x, expm1(5 * unit.y) / expm1(5), 0.2 * unit.z);
}

static Fluid with_speed(double speed)
{
    return (Fluid){.density = 1,
                   .velocity = vec3(speed, 0, 0),
                   .pressure = HALF_MACH_PRESSURE,
                   .nu_tilde = 1e-4};
}

static Fluid turbulent(Vec3 at)
{
    return with_speed(pow(fmin(at.y / THICKNESS, 1), 1. / 7));
}

static Fluid laminar(Vec3 at)
{
    return with_speed(sin(M_PI_2 * fmin(at.y / THICKNESS, 1)));
}

static Fluid separated(Vec3 at)
{
    return with_speed(at.y < 0.002 ? -0.1 : turbulent(at).velocity.x);
}

/* As under a vortex of a stalled flow, whose fluid has lost its total pressure. */
static Fluid spent(Vec3 at)
{
    Fluid fluid = turbulent(at);
    fluid.density = 0.9;
    return fluid;
}

static Fluid turbulent_at_the_end(Vec3 at)
{
    return at.x > 0.75 ? turbulent(at) : spent(at);
}

static Fluid linear(Vec3 at)
{
    return with_speed(at.y * (1 + at.x));
}

static ModelDiagnostics diagnostics_of(Formula formula, const char *const *overrides)
{
    const Lattice lattice = {{{20, 40, 4}},
                             clustered,
                             .sides = {BOUNDARY_EXTRAPOLATE, BOUNDARY_EXTRAPOLATE, BOUNDARY_WALL,
                                       BOUNDARY_EXTRAPOLATE, BOUNDARY_PERIODIC, BOUNDARY_PERIODIC}};
    Trial trial = trial_create((TrialPlan){
        "&flow mach = 0.5, reynolds = 1e5, viscosity = 'constant' /\n"
        "&turbulence model = 'sa', hybrid = 'des', psi = .false. /\n&time dt = 1, steps = 1 /",
        overrides, lattice_grid(&lattice), .ranks = 3, .formula = formula});
    const ModelDiagnostics diagnostics = model_check_flow(trial.run->flow);
    trial_release(&trial);
    return diagnostics;
}

static double center_height(int j)
{
    return 0.5 * (clustered(vec3(0, j / 40.0, 0)).y + clustered(vec3(0, (j + 1) / 40.0, 0)).y);
}

static void des97_is_in_les_mode_above_its_length(void **state)
{
    (void)state;
    int above = 0;
    for (int j = 0; j < 40; j++)
        above += center_height(j) >
                 0.65 * fmax(0.05, 2 * (center_height(j) - clustered(vec3(0, j / 40.0, 0)).y));
    assert_near(diagnostics_of(turbulent, NULL).les_cells, above / 40.0, 1e-15);
    assert_near(diagnostics_of(turbulent, OVERRIDES("turbulence.hybrid='none'")).les_cells, 0, 0);
}

static void only_an_attached_turbulent_layer_has_its_stress_depleted(void **state)
{
    (void)state;
    const ModelDiagnostics lost = diagnostics_of(turbulent, NULL);
    assert_true(lost.has_stress_depletion);
    assert_near(lost.depleted.share, 1, 1e-14);
    assert_near(lost.depleted.worst, 1 - 0.65 * 0.05 / THICKNESS, 0.02);
    const ModelDiagnostics in_part = diagnostics_of(turbulent_at_the_end, NULL);
    assert_near(in_part.depleted.share, 0.25, 1e-14);
    assert_true(in_part.depleted.place.x > 0.75);
    assert_false(diagnostics_of(turbulent, OVERRIDES("turbulence.c_des=4")).has_stress_depletion);
    assert_false(diagnostics_of(laminar, NULL).has_stress_depletion);
    assert_false(diagnostics_of(separated, NULL).has_stress_depletion);
    assert_false(diagnostics_of(spent, NULL).has_stress_depletion);
}

/* With a shear of 1 + x, y+ is y sqrt(Re (1 + x)). */
static void y_plus_is_that_of_the_first_centre(void **state)
{
    (void)state;
    const ModelDiagnostics fine = diagnostics_of(linear, NULL);
    assert_near(fine.y_plus.worst, center_height(0) * sqrt(1e5 * 1.975), 1e-9);
    assert_near(fine.y_plus.place.x, 0.975, 1e-14);
    assert_false(fine.is_under_resolved);
    const ModelDiagnostics coarse = diagnostics_of(linear, OVERRIDES("flow.reynolds=1.3e7"));
    const double from = pow(2 / center_height(0), 2) / 1.3e7 - 1;
    assert_true(coarse.is_under_resolved);
    assert_near(coarse.y_plus.share, 1 - from, 0.025);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(des97_is_in_les_mode_above_its_length),
        cmocka_unit_test(only_an_attached_turbulent_layer_has_its_stress_depleted),
        cmocka_unit_test(y_plus_is_that_of_the_first_centre),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
