/* SST and its hybrids against the published formulas, and the positivity of k and omega. */
#include "support/lattice.h"
#include "support/published_models.h"
#include "support/trial.h"

#include "burble/base/memory.h"
#include "burble/flow/state.h"
#include "burble/march/relax.h"
#include "burble/physics/sst.h"

typedef struct {
    double density, k, omega, nu, d, strain, vorticity;
    double gradients_dot; /* of k and omega */
} SstPlace;

/* Per unit volume. */
typedef struct {
    double f1, f2, mu_t, k_diffusivity, omega_diffusivity;
    double k_production, omega_production, omega_destruction, cross;
} Published;

static double mix(double f1, double inner, double outer)
{
    return f1 * inner + (1 - f1) * outer;
}

/* From the pages of NASA's Turbulence Modeling Resource. */
static Published published(ModelVariant variant, SstBranch branch, SstPlace p)
{
    const bool is_2003 = variant == VARIANT_STANDARD;
    const double rho = p.density, k = p.k, w = p.omega, d = p.d,
                 sublayer = 500 * p.nu / (d * d * w);
    const double cd = fmax(2 * rho * 0.856 * p.gradients_dot / w, is_2003 ? 1e-10 : 1e-20);
    const double arg1 =
        fmin(fmax(sqrt(k) / (0.09 * w * d), sublayer), 4 * rho * 0.856 * k / (cd * d * d));
    Published m = {.f1 = branch == BRANCH_BLENDED ? tanh(pow(arg1, 4)) : branch == BRANCH_K_OMEGA,
                   .f2 = tanh(pow(fmax(2 * sqrt(k) / (0.09 * w * d), sublayer), 2))};
    m.mu_t = rho * 0.31 * k / fmax(0.31 * w, (is_2003 ? p.strain : p.vorticity) * m.f2);
    m.k_diffusivity = rho * p.nu + mix(m.f1, 0.85, 1) * m.mu_t;
    m.omega_diffusivity = rho * p.nu + mix(m.f1, 0.5, 0.856) * m.mu_t;
    const double production = m.mu_t * pow(variant == VARIANT_SST_VM ? p.vorticity : p.strain, 2);
    const double gamma =
        is_2003 ? mix(m.f1, 5. / 9, 0.44) : mix(m.f1, 0.553166666667, 0.440354666667);
    m.k_production = fmin(production, (is_2003 ? 10 : 20) * 0.09 * rho * w * k);
    m.omega_production = gamma * rho / m.mu_t * (is_2003 ? m.k_production : production);
    m.omega_destruction = mix(m.f1, 0.075, 0.0828) * rho * w * w;
    m.cross = 2 * (1 - m.f1) * rho * 0.856 * p.gradients_dot / w;
    return m;
}

static SstPlace random_place(Random *random)
{
    SstPlace p = {random_between(random, 0.5, 2), random_decades(random, -9, -1),
                  random_decades(random, -1, 6), .nu = 1e-6};
    p.d = fmax(sqrt(p.k) / p.omega, sqrt(p.nu / p.omega)) * random_decades(random, 0, 2);
    p.strain = p.omega * random_decades(random, -2, 1);
    p.vorticity = p.omega * random_decades(random, -2, 1);
    p.gradients_dot = pow(p.omega, 3) * random_between(random, -1, 1);
    return p;
}

static void the_functions_follow_the_formulas(void **state)
{
    (void)state;
    const ModelVariant names[] = {VARIANT_STANDARD, VARIANT_SSTM, VARIANT_SST_VM};
    const SstVariant variants[] = {sst_2003(), sst_1994(false), sst_1994(true)};
    Random random = {1};
    double largest = 0;
    int between_branches = 0;
    for (int n = 0; n < 30000; n++) {
        const SstVariant *variant = &variants[n % 3];
        const SstPlace p = random_place(&random);
        const Published m = published(names[n % 3], BRANCH_BLENDED, p);
        const SstScales scales = sst_scales(pack_of(p.k), pack_of(p.omega),
                                            pack_of(p.gradients_dot), pack_of(p.nu), pack_of(p.d));
        const SstPoint at = {
            pack_of(p.k),
            pack_of(p.omega),
            sst_f1(variant, &scales, pack_of(p.density)),
            scales.cross,
            sst_stress_limit(pack_of(n % 3 ? p.vorticity : p.strain), sst_f2(&scales)),
            pack_of(pow(n % 3 == 2 ? p.vorticity : p.strain, 2)),
            sqrt(p.k) / scales.length};
        const Pack nu_t = sst_eddy_viscosity(at.k, at.omega, at.stress_limit);
        const SstSource of_k = sst_k_source(variant, &at, nu_t);
        const SstSource of_omega = sst_omega_source(variant, &at);
        const double errors[] = {at.f1[0] - m.f1,
                                 sst_f2(&scales)[0] - m.f2,
                                 p.density * nu_t[0] / m.mu_t - 1,
                                 p.density * of_k.production[0] / m.k_production - 1,
                                 of_k.destruction[0] / (0.09 * p.k * p.omega) - 1,
                                 (p.density * (of_omega.production - of_omega.destruction)[0] -
                                  (m.omega_production - m.omega_destruction + m.cross)) /
                                     (m.omega_production + m.omega_destruction)};
        for (int e = 0; e < COUNT_OF(errors); e++)
            largest = worse(largest, errors[e]);
        between_branches += m.f1 > 0.05 && m.f1 < 0.95;
    }
    assert_true(between_branches > 1000);
    assert_figure(largest, 0, 1e-11, "error");
}

static void cross_diffusion_cannot_take_omega_below_zero(void **state)
{
    (void)state;
    const SstVariant variant = sst_2003();
    const SstPoint at = {.omega = pack_of(1e-3), .cross = pack_of(-1e6)};
    assert_near(sst_omega_source(&variant, &at).destruction[0], (0.0828 + 1.8) * 1e-6, 1e-18);
}

/* The strain is 7 and the vorticity 5; k and omega are linear in the height. */
#define DENSITY 1.25
#define NU (1 / (2e4 * DENSITY))
#define K_SLOPE (-0.004)
#define OMEGA_SLOPE (-1.5)

static Fluid layer(Vec3 at)
{
    return (Fluid){.density = DENSITY,
                   .velocity = vec3(6 * at.y, at.x, 0),
                   .pressure = 100 * HALF_MACH_PRESSURE,
                   .k = 0.005 + K_SLOPE * at.y,
                   .omega = 2 + OMEGA_SLOPE * at.y};
}

static Published published_in_layer(const TurbulenceSettings *settings, double y)
{
    const Fluid fluid = layer(vec3(0, y, 0));
    return published(settings->variant, settings->branch,
                     (SstPlace){DENSITY, fluid.k, fluid.omega, NU, y, 7, 5, K_SLOPE * OMEGA_SLOPE});
}

/* By how much the three-point diffusion of the sublayer's omega exceeds the exact one. */
static double false_diffusion(double y, double h)
{
    const double three_point = (pow(y - h, -2) - 2 * pow(y, -2) + pow(y + h, -2)) / (h * h);
    return DENSITY * NU * 6 * NU / 0.075 * (three_point - 6 * pow(y, -4));
}

/* The greater of the two equations' errors. */
static double error_in_layer(const Trial *trial, Vec3 at)
{
    const TurbulenceSettings *settings = &trial->run->settings.turbulence;
    const TrialCell *cell = trial_cell_at(trial, at);
    const double k = cell->fluid.k, rans = sqrt(k) / (0.09 * cell->fluid.omega), h = 1. / 20;
    const Published m = published_in_layer(settings, at.y);
    const Published above = published_in_layer(settings, at.y + h);
    const Published below = published_in_layer(settings, at.y - h);
    const Blend blend = published_blend(
        settings,
        (HybridPlace){rans, mix(m.f1, settings->c_des, settings->c_des_epsilon), 1,
                      m.mu_t / DENSITY, NU, sqrt(37), at.y, .longest = 1. / 4, .wall_normal = h});
    assert_near(trial_sample(trial, cell, QUANTITY_EDDY_VISCOSITY), m.mu_t, 1e-11 * m.mu_t);
    assert_near(trial_sample(trial, cell, QUANTITY_F_D), blend.shield, 1e-11);
    assert_near(trial_sample(trial, cell, QUANTITY_LES_SHARE), fmax(1 - blend.length / rans, 0),
                1e-11);
    const double of_k =
        m.k_production - DENSITY * pow(k, 1.5) / blend.length +
        K_SLOPE * ((above.k_diffusivity - below.k_diffusivity) / (2 * h) - DENSITY * at.x);
    const double of_omega =
        m.omega_production - m.omega_destruction + m.cross - false_diffusion(at.y, h) +
        OMEGA_SLOPE *
            ((above.omega_diffusivity - below.omega_diffusivity) / (2 * h) - DENSITY * at.x);
    return worse(fabs(cell->residual[FLUID_K] / cell->volume + of_k) / m.k_production,
                 (cell->residual[FLUID_OMEGA] / cell->volume + of_omega) / m.omega_production);
}

#define SST                                                                                        \
    "&flow mach = 0.5, reynolds = 2e4, viscosity = 'constant' /\n"                                 \
    "&turbulence model = 'sst' /\n&time dt = 0.01, steps = 1 /"

static Trial layer_create(const char *const *model)
{
    static const Lattice lattice = {{{12, 20, 4}},
                                    .sides = {BOUNDARY_EXTRAPOLATE, BOUNDARY_EXTRAPOLATE,
                                              BOUNDARY_WALL, BOUNDARY_EXTRAPOLATE,
                                              BOUNDARY_PERIODIC, BOUNDARY_PERIODIC}};
    return trial_create((TrialPlan){SST, model, lattice_grid(&lattice), .formula = layer});
}

static void assert_residual_in_layer(const char *const *model)
{
    Trial trial = layer_create(model);
    double largest = 0;
    for (int j = 3; j < 17; j++)
        largest = worse(largest, error_in_layer(&trial, vec3(5.5 / 12, (j + 0.5) / 20, 0.5 / 4)));
    assert_figure(largest, 0, 1e-10, "%s: error", model[0]);
    trial_release(&trial);
}

static void the_residual_holds_each_models_terms(void **state)
{
    (void)state;
    assert_residual_in_layer(OVERRIDES("turbulence.variant='standard'"));
    assert_residual_in_layer(OVERRIDES("turbulence.variant='sstm'"));
    assert_residual_in_layer(OVERRIDES("turbulence.variant='sst-vm'"));
    assert_residual_in_layer(OVERRIDES("turbulence.branch='k-omega'"));
    assert_residual_in_layer(OVERRIDES("turbulence.branch='k-epsilon'"));
    assert_residual_in_layer(OVERRIDES("turbulence.hybrid='des'"));
    assert_residual_in_layer(OVERRIDES("turbulence.hybrid='ddes'"));
    assert_residual_in_layer(OVERRIDES("turbulence.hybrid='iddes'"));
    assert_residual_in_layer(
        OVERRIDES("turbulence.c_des_epsilon=0.3", "turbulence.hybrid='iddes'"));
}

static void a_wall_has_no_k_and_menters_omega(void **state)
{
    (void)state;
    Trial trial = layer_create(NULL);
    const TrialCell *cell = trial_cell_at(&trial, vec3(5.5 / 12, 0.025, 0.5 / 4));
    const Flow *flow = trial.run->flow;
    const double expected[2] = {0, 60 * NU / (0.075 * 0.025 * 0.025)};
    assert_int_equal(cell->in_piece.i, 0);
    for (int t = 0; t < 2; t++) {
        const double *value =
            field_at(flow->state, state_unknown(EQUATION_SCALAR + t), cell->in_piece);
        assert_near(0.5 * (value[0] + value[-1]), expected[t], 1e-12);
    }
    trial_release(&trial);
}

static Fluid sublayer(Vec3 at)
{
    return (Fluid){.density = DENSITY,
                   .pressure = HALF_MACH_PRESSURE,
                   .k = 1e-20,
                   .omega = 6 * NU / (0.075 * at.y * at.y)};
}

/* Each cell is 1.4 times as high as the one below, and the lines lean. */
static Vec3 stretched(Vec3 unit)
{
    const double y = (pow(1.4, 12 * unit.y) - 1) / (pow(1.4, 12) - 1);
    return vec3(unit.x + 0.3 * y, y, unit.z);
}

/* Wilcox's solution, in which diffusion balances destruction. Plain differences leave 176 % of the
 * destruction in the second cell of an even grid. */
static void the_sublayers_omega_is_steady_on_any_grid(void **state)
{
    (void)state;
    Random random = {3};
    for (int n = 0; n < 8; n++) {
        const Lattice lattice = {{{6, 12, n % 4 < 2 ? 1 : 5}},
                                 n % 2 ? stretched : NULL,
                                 .sides = {BOUNDARY_PERIODIC, BOUNDARY_PERIODIC, BOUNDARY_WALL,
                                           BOUNDARY_EXTRAPOLATE, BOUNDARY_PERIODIC,
                                           BOUNDARY_PERIODIC}};
        Trial trial = trial_create(
            (TrialPlan){SST, OVERRIDES("scheme.viscous_order=2", "turbulence.branch='k-omega'"),
                        n < 4 ? lattice_grid(&lattice) : lattice_shattered(&lattice, 6, &random),
                        .formula = sublayer});
        double largest = 0;
        for (const TrialCell *cell = trial.cells; cell < trial.cells + trial.count; cell++) {
            const double destruction = cell->volume * DENSITY * 0.075 * pow(cell->fluid.omega, 2);
            if (cell->center.y < 0.7)
                largest = worse(largest, cell->residual[FLUID_OMEGA] / destruction);
        }
        assert_figure(largest, 0, 1e-9, "grid %d: residual over destruction", n);
        trial_release(&trial);
    }
}

static Trial box_create(const char *const *overrides, Formula formula)
{
    static const Lattice lattice = {
        {{10, 9, 8}}, lattice_twisted, .sides = SIDES(PERIODIC, PERIODIC, PERIODIC)};
    return trial_create((TrialPlan){SST, overrides, lattice_grid(&lattice), .formula = formula});
}

/* Without shear, omega = omega0 / s and k = k0 / s^(beta* / beta), with s = 1 + beta omega0 t. */
static void free_turbulence_decays_as_each_branch_says(void **state)
{
    (void)state;
    const char *const methods[] = {"time.method='dual'", "time.method='explicit'"};
    const char *const branches[] = {"turbulence.branch='k-omega'", "turbulence.branch='blended'"};
    for (int n = 0; n < 4; n++) {
        Trial trial = box_create(OVERRIDES(methods[n / 2], branches[n % 2], "time.steps=40",
                                           "time.residual_drop=4", "turbulence.intensity=0.1",
                                           "turbulence.eddy_viscosity_ratio=10"),
                                 NULL);
        trial.cells[0].fluid.pressure *= 1 + 1e-6; /* sub-iterations go by the fluid's residual */
        trial_write(&trial);
        trial_march(&trial);
        const double beta = n % 2 ? 0.0828 : 0.075, s = 1 + beta * 30 * 0.4;
        assert_figure(trial.cells[77].fluid.omega * s / 30, 0.998, 1.002, "omega over the exact");
        assert_figure(trial.cells[77].fluid.k * pow(s, 0.09 / beta) / 0.015, 0.998, 1.002,
                      "k likewise");
        trial_release(&trial);
    }
}

static void an_eddy_viscosity_can_be_set(void **state)
{
    (void)state;
    Trial trial = layer_create(NULL);
    for (const TrialCell *cell = trial.cells; cell < trial.cells + trial.count; cell++)
        flow_set_eddy_viscosity(trial.run->flow, cell->piece, cell->in_piece, 0.003, 7);
    flow_refresh(trial.run->flow);
    trial_read(&trial, false);
    const TrialCell *cell = trial_cell_at(&trial, vec3(5.5 / 12, 0.525, 0.5 / 4));
    assert_near(trial_sample(&trial, cell, QUANTITY_EDDY_VISCOSITY), DENSITY * 0.003, 1e-15);
    assert_near(cell->residual[FLUID_K], 0, 1e-15);
    trial_release(&trial);
}

/* k jumps by up to ten orders from cell to cell, and omega by three. */
static Fluid ragged(Vec3 at)
{
    Random random = {(uint64_t)(1e9 * (3 + at.x + 0.37 * at.y + 0.11 * at.z))};
    Fluid fluid = trial_waves(at);
    fluid.k = random_decades(&random, -12, -2);
    fluid.omega = random_decades(&random, 0, 3);
    return fluid;
}

static void assert_positive(Trial *trial, const char *name)
{
    double min_k = INFINITY, min_omega = INFINITY;
    for (const TrialCell *cell = trial->cells; cell < trial->cells + trial->count; cell++) {
        assert_true(isfinite(cell->fluid.k + cell->fluid.omega));
        min_k = fmin(min_k, cell->fluid.k);
        min_omega = fmin(min_omega, cell->fluid.omega);
    }
    assert_figure(min_k, 1e-15, 1, "%s: least k", name);
    assert_figure(min_omega, 0.1, 1e3, "%s: least omega", name);
    trial_release(trial);
}

static void ragged_turbulence_stays_well_above_its_floor(void **state)
{
    (void)state;
    const char *const methods[] = {"time.method='dual'", "time.method='explicit'",
                                   "time.method='steady'"};
    for (int n = 0; n < COUNT_OF(methods); n++) {
        Trial trial = box_create(OVERRIDES(methods[n], "time.steps=8", "time.subiterations=4",
                                           "turbulence.hybrid='iddes'"),
                                 ragged);
        trial_march(&trial);
        assert_positive(&trial, methods[n]);
    }
    Trial trial = box_create(OVERRIDES("turbulence.hybrid='iddes'"), ragged);
    assert_figure(relax_turbulence(trial.run->flow), 2, 999, "steps of relaxation");
    trial_read(&trial, false);
    assert_positive(&trial, "relaxed");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_functions_follow_the_formulas),
        cmocka_unit_test(cross_diffusion_cannot_take_omega_below_zero),
        cmocka_unit_test(the_residual_holds_each_models_terms),
        cmocka_unit_test(a_wall_has_no_k_and_menters_omega),
        cmocka_unit_test(the_sublayers_omega_is_steady_on_any_grid),
        cmocka_unit_test(free_turbulence_decays_as_each_branch_says),
        cmocka_unit_test(an_eddy_viscosity_can_be_set),
        cmocka_unit_test(ragged_turbulence_stays_well_above_its_floor),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
