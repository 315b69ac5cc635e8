/* Each kind of boundary against an exact solution. */
#include "support/lattice.h"
#include "support/trial.h"

#include "burble/base/memory.h"

static Vec3 clustered(Vec3 unit)
{
    return vec3(unit.x, unit.y - 0.1 * sin(2 * M_PI * unit.y), unit.z);
}

static Fluid at_rest(Vec3 at)
{
    (void)at;
    return (Fluid){.density = 1, .pressure = HALF_MACH_PRESSURE};
}

/* The integral of Sutherland's law over temperature, at 300 K; it is linear in steady conduction.
 */
static double kirchhoff(double temperature)
{
    const double s = 198.6 / 540;
    return pow(temperature, 1.5) / 3 - s * sqrt(temperature) +
           pow(s, 1.5) * atan(sqrt(temperature / s));
}

/* Over the difference between the walls. */
static double conduction_error(int cells, bool sutherland)
{
    const double cold = 0.8, hot = 1.6;
    const Lattice gap = {
        {{2, cells, 1}},
        clustered,
        SIDES(PERIODIC, WALL, SYMMETRY),
        .values = {[FACE_JMIN].wall_temperature = cold, [FACE_JMAX].wall_temperature = hot}};
    Trial trial = trial_create((TrialPlan){
        "&flow mach = 0.5, reynolds = 10 /\n&time dt = 2, steps = 40, residual_drop = 4 /",
        OVERRIDES(sutherland ? "flow.temperature=300" : "flow.viscosity='constant'"),
        lattice_grid(&gap), .formula = at_rest});
    trial_march(&trial);
    double largest = 0;
    for (const TrialCell *cell = trial.cells; cell < trial.cells + trial.count; cell++) {
        const double t = cell->fluid.pressure / (cell->fluid.density * HALF_MACH_PRESSURE);
        const double share =
            sutherland ? (kirchhoff(t) - kirchhoff(cold)) / (kirchhoff(hot) - kirchhoff(cold))
                       : (t - cold) / (hot - cold);
        largest = worse(largest, share - cell->center.y);
    }
    trial_release(&trial);
    return largest;
}

static void heat_is_conducted_between_isothermal_walls(void **state)
{
    (void)state;
    assert_figure(conduction_error(16, false), 0, 1e-8, "constant conductivity: error");
    const double coarse = conduction_error(16, true), fine = conduction_error(32, true);
    assert_figure(fine, 0, 2e-4, "Sutherland's law, 32 cells: error");
    assert_figure(log2(coarse / fine), 1.8, 4.2, "Sutherland's law: order");
}

static Fluid parabola(Vec3 at)
{
    Fluid fluid = at_rest(at);
    fluid.velocity = vec3_scale(4 * at.y * (1 - at.y), vec3(0.6, 0, 0.8));
    return fluid;
}

#define CHANNEL "&flow mach = 0.5, reynolds = 10, viscosity = 'constant' /"

static void a_parabola_has_its_exact_friction(void **state)
{
    (void)state;
    const Lattice channel = {{{3, 12, 3}}, clustered, .sides = SIDES(PERIODIC, WALL, PERIODIC)};
    Trial trial =
        trial_create((TrialPlan){CHANNEL, .grid = lattice_grid(&channel), .formula = parabola});
    WallLoad loads[18];
    assert_int_equal(trial.run->mesh.wall_face_count, COUNT_OF(loads));
    flow_wall_loads(trial.run->flow, loads);
    for (int f = 0; f < COUNT_OF(loads); f++) {
        assert_near(vec3_norm(vec3_sub(loads[f].friction, vec3(0.24, 0, 0.32))), 0, 1e-13);
        assert_near(loads[f].pressure, HALF_MACH_PRESSURE, 1e-14);
    }
    double force = 0;
    for (int n = 0; n < trial.count; n++)
        force += trial.cells[n].residual[QUANTITY_VELOCITY_X];
    assert_near(force, 2 * 0.24, 1e-13);
    trial_release(&trial);
}

static void a_slip_wall_exerts_no_friction(void **state)
{
    (void)state;
    const Lattice channel = {{{3, 12, 3}}, clustered, .sides = SIDES(PERIODIC, SLIP, PERIODIC)};
    Trial trial =
        trial_create((TrialPlan){CHANNEL, .grid = lattice_grid(&channel), .formula = parabola});
    double force = 0, size = 0;
    for (int n = 0; n < trial.count; n++) {
        force += trial.cells[n].residual[QUANTITY_VELOCITY_X];
        size += fabs(trial.cells[n].residual[QUANTITY_VELOCITY_X]);
    }
    assert_near(force / size, 0, 1e-13);
    trial_release(&trial);
}

static Trial settled_duct(const char *text, BoundaryKind in, BoundaryKind out,
                          BoundaryValues values, Formula start)
{
    const Lattice duct = {
        {{12, 4, 1}},
        clustered,
        {in, out, BOUNDARY_SLIP, BOUNDARY_SLIP, BOUNDARY_SYMMETRY, BOUNDARY_SYMMETRY},
        .values = {values, values}};
    Trial trial =
        trial_create((TrialPlan){text, OVERRIDES("time.residual_drop=10", "time.steps=300"),
                                 lattice_grid(&duct), .formula = start});
    const StepReport report = trial_march(&trial);
    print_message("converged in %d steps\n", report.step);
    assert_true(report.converged);
    return trial;
}

static void total_and_back_pressure_give_the_isentropic_mach_number(void **state)
{
    (void)state;
    const BoundaryValues values = {
        .total_pressure = 1.3, .total_temperature = 1.2, .pressure = 0.95};
    Trial trial = settled_duct("&flow mach = 0.5, viscosity = 'none' /", BOUNDARY_INFLOW,
                               BOUNDARY_OUTFLOW, values, NULL);
    const double expansion = pow(1.3 / 0.95, 0.4 / 1.4), mach = sqrt(5 * (expansion - 1));
    double largest = 0;
    for (int n = 0; n < trial.count; n++) {
        const Fluid w = trial.cells[n].fluid;
        largest = worse(largest, w.velocity.x / sqrt(1.4 * w.pressure / w.density) - mach);
        assert_near(w.pressure / HALF_MACH_PRESSURE, 0.95, 1e-7);
        assert_near(w.pressure / (w.density * HALF_MACH_PRESSURE), 1.2 / expansion, 1e-7);
    }
    assert_figure(largest, 0, 1e-7, "error in a Mach number of %.6f", mach);
    trial_release(&trial);
}

static void assert_returns_to_the_stream(const char *text, BoundaryKind in, BoundaryKind out,
                                         Formula start)
{
    Trial trial = settled_duct(text, in, out, (BoundaryValues){0}, start);
    const double mach = trial.run->settings.flow.mach;
    const Fluid stream = {
        .density = 1, .velocity = vec3(1, 0, 0), .pressure = 1 / (1.4 * mach * mach)};
    double largest = 0;
    FOR_EACH_INDEX (at, box_of_size(index_of(trial.count, UNKNOWNS, 1)))
        largest = worse(largest, trial.cells[at.i].fluid.at[at.j] - stream.at[at.j]);
    assert_figure(largest, 0, 1e-7, "Mach %g, %s to %s: disturbance left", mach,
                  boundary_kind_name(in), boundary_kind_name(out));
    trial_release(&trial);
}

static Fluid supersonic_waves(Vec3 at)
{
    Fluid fluid = trial_waves(at);
    fluid.pressure /= 25;
    return fluid;
}

static void disturbances_leave_through_open_boundaries(void **state)
{
    (void)state;
    const char *const slow = "&flow mach = 0.5, viscosity = 'none' /";
    const char *const fast = "&flow mach = 2.5, viscosity = 'none' /";
    assert_returns_to_the_stream(slow, BOUNDARY_FARFIELD, BOUNDARY_FARFIELD, trial_waves);
    assert_returns_to_the_stream(slow, BOUNDARY_FREESTREAM, BOUNDARY_OUTFLOW, trial_waves);
    assert_returns_to_the_stream(slow, BOUNDARY_INFLOW, BOUNDARY_OUTFLOW, trial_waves);
    assert_returns_to_the_stream(fast, BOUNDARY_FARFIELD, BOUNDARY_FARFIELD, supersonic_waves);
    assert_returns_to_the_stream(fast, BOUNDARY_FREESTREAM, BOUNDARY_EXTRAPOLATE, supersonic_waves);
}

/* Symmetric about y = 0. The ends are normal to that plane: ghosts beyond both would otherwise be
 * mirrored in a tilted image of it. */
static Vec3 upper_half(Vec3 unit)
{
    const double wave = 0.04 * sin(2 * M_PI * unit.x);
    return vec3(unit.x + wave * cos(3 * unit.y), unit.y * (0.5 + wave), unit.z);
}

static Fluid mirrored_waves(Vec3 at)
{
    Fluid fluid = trial_waves(vec3(at.x, at.y * at.y, at.z));
    fluid.velocity.y *= 4 * at.y;
    return fluid;
}

static Vec3 both_halves(Vec3 unit)
{
    return upper_half(vec3(unit.x, 2 * unit.y - 1, unit.z));
}

static void a_plane_of_symmetry_equals_the_mirrored_domain(void **state)
{
    (void)state;
    const char *const text = "&flow mach = 0.5, reynolds = 100 /\n&turbulence model = 'sa' /";
    const Lattice whole = {{{9, 12, 5}}, both_halves, .sides = SIDES(FARFIELD, WALL, PERIODIC)};
    Lattice half = {{{9, 6, 5}}, upper_half, .sides = SIDES(FARFIELD, WALL, PERIODIC)};
    half.sides[FACE_JMIN] = BOUNDARY_SYMMETRY;
    for (int order = 2; order <= 4; order += 2) {
        const char *const *scheme =
            OVERRIDES(order == 2 ? "scheme.viscous_order=2" : "scheme.viscous_order=4");
        Trial full = trial_create(
            (TrialPlan){text, scheme, lattice_grid(&whole), .formula = mirrored_waves});
        Trial cut =
            trial_create((TrialPlan){text, scheme, lattice_grid(&half), .formula = mirrored_waves});
        assert_figure(trial_residual_difference(&cut, &full, NULL), 0, 1e-13,
                      "order %d: difference over the flux", order);
        trial_release(&full);
        trial_release(&cut);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(heat_is_conducted_between_isothermal_walls),
        cmocka_unit_test(a_parabola_has_its_exact_friction),
        cmocka_unit_test(a_slip_wall_exerts_no_friction),
        cmocka_unit_test(total_and_back_pressure_give_the_isentropic_mach_number),
        cmocka_unit_test(disturbances_leave_through_open_boundaries),
        cmocka_unit_test(a_plane_of_symmetry_equals_the_mirrored_domain),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
