/* IDDES, the length scales and Deck and Renard's shield against the published formulas. */
#include "support/lattice.h"
#include "support/published_models.h"
#include "support/trial.h"

#include "burble/base/memory.h"
#include "burble/flow/turbulence/hybrid.h"
#include "burble/monitor/model_checks.h"
#include "burble/physics/deck_renard.h"
#include "burble/physics/shear_layer.h"

enum { SAMPLES = 20000 };

static void iddes_follows_the_formulas(void **state)
{
    (void)state;
    Random random = {1};
    double largest = 0;
    int elevated = 0;
    for (int n = 0; n < SAMPLES; n++) {
        const bool is_sst = n % 2;
        const HybridConstants constants = model_of(is_sst ? MODEL_SST : MODEL_SA)->hybrid;
        const double d = random_decades(&random, -2, 1), unit = KAPPA * KAPPA * d * d * 3;
        const double r_dt = random_decades(&random, -3, 1), r_dl = random_decades(&random, -3, 1);
        const HybridPlace p = {
            0.7, 0.65, 1.3, r_dt * unit, r_dl * unit, 3, d, 1, random_decades(&random, -2, 0)};
        const IddesLayer layer = iddes_layer(pack_of(d), pack_of(1));
        const Pack size = pack_min_with(
            iddes_wall_size(pack_of(1), pack_of(is_sst ? 0 : p.wall_normal), pack_of(d)), 1);
        const Pack open = iddes_shield(constants, layer, pack_of(r_dt));
        const Pack f_e = 1.3 * iddes_elevation(constants, layer, pack_of(r_dt), pack_of(r_dl));
        const Blend blend = published_iddes(is_sst, p);
        largest = worse(largest, open[0] - blend.shield);
        largest = worse(largest,
                        iddes_length(pack_of(0.7), 0.65 * 1.3 * size, open, f_e)[0] - blend.length);
        elevated += f_e[0] > 0.1;
    }
    assert_true(elevated > 1000);
    assert_figure(largest, 0, 1e-12, "error");
}

/* Far from the boundaries, and near no wall unless there is one at y = 0. */
static Trial trial_on(Vec3 (*shape)(Vec3), int planes, BoundaryKind floor, Formula formula,
                      const char *const *model)
{
    Lattice lattice = {
        {{10, 20, planes}}, shape, .sides = SIDES(EXTRAPOLATE, EXTRAPOLATE, EXTRAPOLATE)};
    lattice.sides[FACE_JMIN] = floor;
    if (planes == 1) lattice.sides[FACE_KMIN] = lattice.sides[FACE_KMAX] = BOUNDARY_SYMMETRY;
    return trial_create(
        (TrialPlan){"&flow mach = 0.5, reynolds = 1e4, viscosity = 'constant' /\n"
                    "&turbulence model = 'sa', hybrid = 'ddes' /\n&time dt = 1, steps = 1 /",
                    model, lattice_grid(&lattice), .formula = formula});
}

static double size_at(const Trial *trial, Vec3 center)
{
    const TrialCell *cell = trial_cell_at(trial, center);
    return *field_at(&trial->run->flow->hybrid->cells[cell->piece], HYBRID_SIZE, cell->in_piece);
}

/* Along x the cells are 0.01, 0.03, 0.05 and so on. */
static Vec3 stretched(Vec3 unit)
{
    return vec3(unit.x * unit.x, unit.y, 0.6 * unit.z);
}

static void each_length_scale_measures_a_stretched_cell(void **state)
{
    (void)state;
    const char *const scales[] = {"turbulence.length_scale='max_edge'",
                                  "turbulence.length_scale='neighbor'",
                                  "turbulence.length_scale='volume'"};
    const double flat[] = {0.11, 0.12, sqrt(0.11 * 0.05)},
                 solid[] = {0.11, 0.12, cbrt(0.11 * 0.05 * 0.06)};
    for (int n = 0; n < 2 * COUNT_OF(scales); n++) {
        Trial trial =
            trial_on(stretched, n % 2 ? 1 : 10, BOUNDARY_WALL, NULL, OVERRIDES(scales[n / 2]));
        assert_near(size_at(&trial, vec3(0.305, 0.525, n % 2 ? 0.3 : 0.27)),
                    (n % 2 ? flat : solid)[n / 2], 1e-14);
        trial_release(&trial);
    }
}

static void iddes_shrinks_a_cell_toward_the_wall(void **state)
{
    (void)state;
    Trial sa = trial_on(stretched, 10, BOUNDARY_WALL, NULL, OVERRIDES("turbulence.hybrid='iddes'"));
    Trial sst = trial_on(stretched, 10, BOUNDARY_WALL, NULL,
                         OVERRIDES("turbulence.hybrid='iddes'", "turbulence.model='sst'"));
    const double heights[] = {0.025, 0.175, 0.525, 0.975};
    const double of_sa[] = {0.05, 0.05, 0.15 * 0.525, 0.11};
    const double of_sst[] = {0.15 * 0.11, 0.15 * 0.175, 0.15 * 0.525, 0.11};
    for (int n = 0; n < COUNT_OF(heights); n++) {
        assert_near(size_at(&sa, vec3(0.305, heights[n], 0.27)), of_sa[n], 1e-14);
        assert_near(size_at(&sst, vec3(0.305, heights[n], 0.27)), of_sst[n], 1e-14);
    }
    trial_release(&sa);
    trial_release(&sst);
}

static Vec3 leaning(Vec3 unit)
{
    return vec3(unit.x + 0.3 * unit.y, unit.y - 0.2 * unit.z, 2 * unit.z + 0.1 * unit.x);
}

static const double GRADIENT[3][3] = {{0.1, 2, 0.1}, {0, -0.2, 0.05}, {0.1, 0, 0.15}};

/* The eddy viscosity passes a fifth of the molecular one, and so the tilting varies. */
static Fluid tilted(Vec3 at)
{
    Fluid fluid = {
        .density = 1, .pressure = HALF_MACH_PRESSURE, .nu_tilde = 1e-4 * (2 + at.y + 0.3 * at.x)};
    for (int i = 0; i < 3; i++)
        fluid.velocity.at[i] = vec3_dot(vec3(GRADIENT[i][0], GRADIENT[i][1], GRADIENT[i][2]), at);
    return fluid;
}

static Vec3 tilted_vorticity(void)
{
    return vec3(GRADIENT[2][1] - GRADIENT[1][2], GRADIENT[0][2] - GRADIENT[2][0],
                GRADIENT[1][0] - GRADIENT[0][1]);
}

static double published_tilting(Vec3 at)
{
    const Vec3 w = tilted_vorticity();
    Vec3 stretching = vec3(0, 0, 0);
    double trace = 0, trace_of_square = 0;
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            const double s = 0.5 * (GRADIENT[i][j] + GRADIENT[j][i]);
            stretching.at[i] += s * w.at[j];
            trace_of_square += s * s;
        }
        trace += GRADIENT[i][i];
    }
    const double chi = 1e4 * tilted(at).nu_tilde;
    return sqrt(6) * vec3_norm(vec3_cross(stretching, w)) /
           (vec3_dot(w, w) * sqrt(3 * trace_of_square - trace * trace)) *
           fmax(1, 0.2 / (chi * fv1(chi)));
}

static Vec3 corner_of(int n)
{
    return leaning(vec3((n & 1) / 10.0, (n & 2) / 40.0, (n & 4) / 40.0));
}

static void the_shear_layer_size_follows_the_formulas(void **state)
{
    (void)state;
    Trial trial = trial_on(leaning, 10, BOUNDARY_EXTRAPOLATE, tilted,
                           OVERRIDES("turbulence.length_scale='shear_layer'"));
    double width = 0;
    for (int pair = 0; pair < 64; pair++) {
        const Vec3 diagonal = vec3_sub(corner_of(pair / 8), corner_of(pair % 8));
        width =
            fmax(width, vec3_norm(vec3_cross(vec3_unit(tilted_vorticity()), diagonal)) / sqrt(3));
    }
    int on_ramp = 0;
    for (int j = 3; j < 17; j++) {
        const Vec3 at = leaning(vec3(0.45, (j + 0.5) / 20, 0.45));
        double mean = published_tilting(at) / 7;
        for (int n = 0; n < 6; n++)
            mean +=
                published_tilting(vec3_add_scaled(at, n % 2 ? 1 : -1, corner_of(1 << n / 2))) / 7;
        const double f_kh = fmax(0.1, fmin(1, 0.1 + 0.9 * (mean - 0.15) / (0.3 - 0.15)));
        assert_near(size_at(&trial, at), width * f_kh, 1e-12);
        on_ramp += f_kh > 0.1 && f_kh < 1;
    }
    assert_true(on_ramp >= 3);
    trial_release(&trial);
}

static void the_shear_layer_size_has_its_special_cases(void **state)
{
    (void)state;
    const Pack one = pack_of(1), none[3] = {0}, along_z[3] = {[2] = pack_of(5)};
    Pack cube[3][3] = {{[0] = one}, {[1] = one}, {[2] = one}};
    const VelocityGradient at_rest = {0}, plane_shear = {.of[1][0] = pack_of(5)};
    assert_near(shear_layer_width(cube, along_z, one)[0], sqrt(2. / 3), 1e-15);
    assert_near(shear_layer_width(cube, none, one)[0], 1, 0);
    assert_near(shear_layer_tilting(&at_rest, none, one)[0], 1, 0);
    assert_near(shear_layer_tilting(&plane_shear, along_z, pack_of(0))[0], 0, 0);
    assert_near(shear_layer_factor(pack_of(0), pack_of(0.995))[0], 0.1, 0);
    assert_near(shear_layer_factor(pack_of(0), pack_of(0.985))[0], 1, 0);
}

static double phi(double c_d, double x)
{
    return 1 - tanh(pow(c_d * x, 3));
}

static double published_f_r(double g_omega)
{
    const double a = 7 - 6 * g_omega / 0.03;
    return g_omega <= 0.03 ? 1 : g_omega < 0.04 ? 1 / (1 + exp(-6 * a / (1 - a * a))) : 0;
}

/* The vorticity grows away from the wall, and the eddy viscosity falls. */
static Fluid outer_layer(Vec3 at)
{
    const double nu_t = 0.003 * (1 - 0.6 * at.y);
    return (Fluid){.density = 1,
                   .velocity = vec3(at.y + at.y * at.y, 0, 0),
                   .pressure = HALF_MACH_PRESSURE,
                   .nu_tilde = nu_t,
                   .k = 50 * nu_t,
                   .omega = 50};
}

static void deck_and_renards_shield_follows_the_formulas(void **state)
{
    (void)state;
    for (int n = -20; n < 120; n++)
        assert_near(deck_renard_hold(pack_of(0.0005 * n))[0], published_f_r(0.0005 * n), 1e-13);
    for (int is_sst = 0; is_sst < 2; is_sst++) {
        Trial trial =
            trial_on(NULL, 1, BOUNDARY_WALL, outer_layer,
                     OVERRIDES("turbulence.shielding='deck_renard'",
                               is_sst ? "turbulence.model='sst'" : "turbulence.model='sa'"));
        double max_change = 0;
        for (int j = 3; j < 17; j++) {
            const double d = (j + 0.5) / 20, nu = 0.003 * (1 - 0.6 * d), g = 1 + 2 * d,
                         c = is_sst ? 20 : 8;
            const double r_d =
                (1e-4 + nu * (is_sst ? 1 : fv1(1e4 * nu))) / (KAPPA * KAPPA * d * d * g);
            const double f_d = phi(c, r_d), f_r = published_f_r(2 * sqrt(nu / pow(g, 3)));
            const double f_p =
                f_d - f_r * (f_d - phi(c, 25 * 0.0018 / (KAPPA * d * g)) * phi(c, 2.5 * r_d));
            assert_near(
                trial_sample(&trial, trial_cell_at(&trial, vec3(0.45, d, 0.5)), QUANTITY_F_D), f_p,
                1e-11);
            max_change = fmax(max_change, f_d - f_p);
        }
        assert_figure(max_change, 0.1, 1, "most that it adds to the shield");
        trial_release(&trial);
    }
}

static const char *const MODELS[] = {"turbulence.model='sa'", "turbulence.model='sst'"};
static const char *const HYBRIDS[] = {"turbulence.hybrid='des'", "turbulence.hybrid='ddes'",
                                      "turbulence.hybrid='iddes'"};

static void without_walls_every_hybrid_is_an_les(void **state)
{
    (void)state;
    for (int n = 0; n < 12; n++) {
        Trial trial = trial_on(
            NULL, 4, BOUNDARY_SLIP, n < 6 ? trial_waves : NULL,
            OVERRIDES(MODELS[n % 2], HYBRIDS[n / 2 % 3], "turbulence.shielding='deck_renard'"));
        assert_near(model_check_flow(trial.run->flow).les_cells, 1, 0);
        for (int c = 0; c < trial.count; c += 97) {
            assert_near(trial_sample(&trial, &trial.cells[c], QUANTITY_F_D), 1, 1e-12);
            assert_near(trial_sample(&trial, &trial.cells[c], QUANTITY_LES_SHARE), 1, 1e-12);
        }
        trial_release(&trial);
    }
}

static void assert_split_is_unseen(const char *const *model)
{
    TrialPlan plan = {"&flow mach = 0.5, reynolds = 1e4, alpha = 10 /\n"
                      "&grid naca = '2412', topology = 'c', nodes = 37, 11, 5, wall_spacing = "
                      "2e-3, outer_radius = 4 /\n"
                      "&turbulence hybrid = 'ddes' /\n&time dt = 0.1, steps = 1 /\n",
                      model, .formula = trial_waves};
    Trial whole = trial_create(plan);
    plan.part_size = index_of(5, 2, 3);
    Trial split = trial_create(plan);
    assert_figure(trial_residual_difference(&split, &whole, NULL), 0, 1e-12, "%s, %s", model[0],
                  model[1]);
    assert_near(model_check_flow(split.run->flow).les_cells,
                model_check_flow(whole.run->flow).les_cells, 0);
    trial_release(&split);
    trial_release(&whole);
}

static void every_split_gives_the_same_residual(void **state)
{
    (void)state;
    for (int n = 0; n < COUNT_OF(MODELS); n++) {
        assert_split_is_unseen(OVERRIDES(MODELS[n], HYBRIDS[2]));
        assert_split_is_unseen(OVERRIDES(MODELS[n], "turbulence.length_scale='neighbor'"));
        assert_split_is_unseen(OVERRIDES(MODELS[n], "turbulence.length_scale='shear_layer'"));
        assert_split_is_unseen(OVERRIDES(MODELS[n], "turbulence.shielding='deck_renard'"));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(iddes_follows_the_formulas),
        cmocka_unit_test(each_length_scale_measures_a_stretched_cell),
        cmocka_unit_test(iddes_shrinks_a_cell_toward_the_wall),
        cmocka_unit_test(the_shear_layer_size_follows_the_formulas),
        cmocka_unit_test(the_shear_layer_size_has_its_special_cases),
        cmocka_unit_test(deck_and_renards_shield_follows_the_formulas),
        cmocka_unit_test(without_walls_every_hybrid_is_an_les),
        cmocka_unit_test(every_split_gives_the_same_residual),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
