#include "burble/flow/initial/isotropic.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/base/random.h"
#include "burble/flow/initial/initial.h"
#include "burble/flow/initial/shells.h"

Status isotropic_check(const Case *settings, Error *error)
{
    const Waves waves = waves_of(&settings->grid);
    double *energies = NEW(double, waves.shell_count);
    const Status status = shells_fill(energies, &waves, settings, error);
    free(energies);
    return status;
}

/* Turns each shell's energy into the amplitude of its modes, which share it equally. */
static void share_energies(double *shells, const Fourier *fourier)
{
    const Waves *waves = &fourier->waves;
    double *counts = NEW(double, waves->shell_count);
    FOR_EACH_INDEX (mode, fourier->modes)
        counts[waves_shell(waves, mode)] += shells_hold(waves, mode);
    comm_sum(fourier->mesh->comm, counts, waves->shell_count);
    for (int n = 0; n < waves->shell_count; n++)
        shells[n] = counts[n] > 0 ? sqrt(2 * shells[n] / counts[n]) : 0;
    free(counts);
}

static double complex random_phase(Random *random)
{
    const double angle = random_between(random, 0, 2 * M_PI);
    return cos(angle) + I * sin(angle);
}

/* A component of a random complex unit vector at right angles to the wave (Rogallo, 1981). It
 * depends on the periods alone, so a finer grid has the same large eddies. The opposite wave gets
 * the conjugate, which makes the field real. */
static double complex unit_mode(const Fourier *fourier, int seed, Index mode, int component)
{
    const Index periods = waves_signed(&fourier->waves, mode);
    const int leading = periods.i ? periods.i : periods.j ? periods.j : periods.k;
    const int sign = leading > 0 ? 1 : -1;
    Random random =
        initial_random(seed, 0, index_of(sign * periods.i, sign * periods.j, sign * periods.k));
    const Vec3 along = vec3_unit(vec3_scale(sign, waves_vector(&fourier->waves, mode)));
    const Vec3 first =
        periods.i || periods.j ? vec3_unit(vec3(along.y, -along.x, 0)) : vec3(1, 0, 0);
    const Vec3 second = vec3_cross(along, first);
    const double share = fourier->mesh->dims == 2 ? 1 : random_between(&random, 0, 1);
    double complex value = sqrt(share) * first.at[component] * random_phase(&random);
    value += sqrt(1 - share) * second.at[component] * random_phase(&random);
    /* From the box's corner to the first cell's centre. */
    double shift = 0;
    for (int axis = 0; axis < 3; axis++)
        shift += M_PI * periods.at[axis] / fourier->waves.cells.at[axis];
    return (sign > 0 ? value : conj(value)) * (cos(shift) + I * sin(shift));
}

static double *random_velocity(const Fourier *fourier, const double *amplitudes, int seed,
                               int component)
{
    const Waves *waves = &fourier->waves;
    double complex *modes = NEW(double complex, box_count(fourier->modes));
    FOR_EACH_INDEX (mode, fourier->modes)
        if (shells_hold(waves, mode))
            modes[box_offset(fourier->modes, mode)] =
                amplitudes[waves_shell(waves, mode)] * unit_mode(fourier, seed, mode, component);
    double *values = fourier_backward(fourier, modes);
    free(modes);
    return values;
}

static void make_random(double *velocity[3], const Fourier *fourier, double *shells, int seed)
{
    share_energies(shells, fourier);
    for (int d = 0; d < 3; d++)
        velocity[d] = random_velocity(fourier, shells, seed, d);
}

/* Removes the divergence, and the modes that hold no energy. Adds up what is left in each shell. */
static void project(double complex *const modes[3], const Fourier *fourier, double *energies)
{
    const Waves *waves = &fourier->waves;
    FOR_EACH_INDEX (mode, fourier->modes) {
        const int64_t n = box_offset(fourier->modes, mode);
        const Vec3 along = vec3_unit(waves_vector(waves, mode));
        const double complex divergent =
            along.x * modes[0][n] + along.y * modes[1][n] + along.z * modes[2][n];
        for (int d = 0; d < 3; d++) {
            modes[d][n] = shells_hold(waves, mode) ? modes[d][n] - along.at[d] * divergent : 0;
            energies[waves_shell(waves, mode)] += 0.5 * creal(modes[d][n] * conj(modes[d][n]));
        }
    }
    comm_sum(fourier->mesh->comm, energies, waves->shell_count);
}

static void rescale_present(double *velocity[3], const Flow *flow, const Fourier *fourier,
                            const double *shells)
{
    double complex *modes[3];
    for (int d = 0; d < 3; d++) {
        double *values =
            fourier_export(fourier, flow_unknown(flow, (Quantity)(QUANTITY_VELOCITY_X + d)));
        modes[d] = fourier_forward(fourier, values);
        free(values);
    }
    double *energies = NEW(double, fourier->waves.shell_count);
    project(modes, fourier, energies);
    for (int d = 0; d < 3; d++) {
        FOR_EACH_INDEX (mode, fourier->modes) {
            const int shell = waves_shell(&fourier->waves, mode);
            modes[d][box_offset(fourier->modes, mode)] *=
                energies[shell] > 0 ? sqrt(shells[shell] / energies[shell]) : 0;
        }
        velocity[d] = fourier_backward(fourier, modes[d]);
        free(modes[d]);
    }
    free(energies);
}

/* The term of u_a u_b in p = -k_a k_b (u_a u_b) / k^2, which solves Poisson's equation. */
static void add_stress(double complex *pressure, const Fourier *fourier, double *const velocity[3],
                       int a, int b)
{
    double *product = NEW(double, fourier->pieces.own_cells);
    for (int64_t n = 0; n < fourier->pieces.own_cells; n++)
        product[n] = (a == b ? 1 : 2) * velocity[a][n] * velocity[b][n];
    double complex *stress = fourier_forward(fourier, product);
    FOR_EACH_INDEX (mode, fourier->modes) {
        const Vec3 along = vec3_unit(waves_vector(&fourier->waves, mode));
        const int64_t n = box_offset(fourier->modes, mode);
        pressure[n] -= along.at[a] * along.at[b] * stress[n];
    }
    free(stress);
    free(product);
}

/* Less the free stream's. */
static double *pressure_of(const Fourier *fourier, double *const velocity[3])
{
    double complex *modes = NEW(double complex, box_count(fourier->modes));
    for (int a = 0; a < fourier->mesh->dims; a++)
        for (int b = 0; b <= a; b++)
            add_stress(modes, fourier, velocity, a, b);
    double *values = fourier_backward(fourier, modes);
    free(modes);
    return values;
}

/* Isentropic. Returns whether the pressure is positive everywhere. */
static bool set_thermodynamics(const Flow *flow, const Fourier *fourier, double *const velocity[3])
{
    const int64_t count = fourier->pieces.own_cells;
    double *values = pressure_of(fourier, velocity), failed = 0;
    for (int64_t n = 0; n < count; n++) {
        values[n] += flow->gas.pressure;
        if (!(values[n] > 0)) failed = 1;
    }
    fourier_import(fourier, flow_unknown(flow, QUANTITY_PRESSURE), values);
    for (int64_t n = 0; n < count; n++)
        values[n] = pow(values[n] / flow->gas.pressure, 1 / flow->gas.gamma);
    fourier_import(fourier, flow_unknown(flow, QUANTITY_DENSITY), values);
    free(values);
    comm_max(flow->mesh->comm, &failed, 1);
    return failed == 0;
}

static Status set_fluid(const Flow *flow, const Fourier *fourier, double *shells, bool keeps_phases,
                        const Case *settings, Error *error)
{
    TRY(comm_agree(flow->mesh->comm, shells_fill(shells, &fourier->waves, settings, error), error));
    double *velocity[3];
    if (keeps_phases)
        rescale_present(velocity, flow, fourier, shells);
    else
        make_random(velocity, fourier, shells, settings->initial.seed);
    for (int d = 0; d < 3; d++)
        fourier_import(fourier, flow_unknown(flow, (Quantity)(QUANTITY_VELOCITY_X + d)),
                       velocity[d]);
    const bool is_positive = set_thermodynamics(flow, fourier, velocity);
    for (int d = 0; d < 3; d++)
        free(velocity[d]);
    REQUIRE(is_positive, error,
            "%s: at flow.mach = %g these eddies are so fast that their pressure would be negative; "
            "lower the Mach number or the spectrum's energy",
            case_origin(settings, "flow.mach"), settings->flow.mach);
    return STATUS_OK;
}

static Status set_field(Flow *flow, bool keeps_phases, const Case *settings, Error *error)
{
    Fourier fourier = fourier_create(flow->mesh, &settings->grid);
    double *shells = NEW(double, fourier.waves.shell_count);
    const Status status = set_fluid(flow, &fourier, shells, keeps_phases, settings, error);
    free(shells);
    fourier_release(&fourier);
    TRY(status);
    flow_refresh(flow);
    initial_set_eddy_viscosity(flow, NULL);
    return STATUS_OK;
}

Status isotropic_set(Flow *flow, const Case *settings, Error *error)
{
    return set_field(flow, false, settings, error);
}

Status isotropic_restore(Flow *flow, const Case *settings, Error *error)
{
    return set_field(flow, true, settings, error);
}
