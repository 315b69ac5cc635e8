/* The low-diffusion E-CUSP flux (Zha, Shen and Wang, AIAA 2008-0745), in a form without branches
 * that is upwind at a supersonic face and does not depend on the direction of the index. */
#ifndef BURBLE_PHYSICS_LDE_H
#define BURBLE_PHYSICS_LDE_H

#include "burble/physics/gas.h"
#include "burble/physics/low_mach.h"

typedef struct {
    LowMachScaling low_mach;
    bool splits_work; /* the energy flux as the paper prints it */
} LdeForm;

/* The split pressure. Its term in a - b damps a jump in velocity at the speed of sound; scaling
 * the jump by the Mach number, but by no less than `min_scale`, brings that down to the speed
 * of the flow (after Thornber et al., J. Comput. Phys. 227, 2008). A floor of 1 changes nothing. */
INLINE Pack lde_pressure(Pack a, Pack b, Pack left_pressure, Pack right_pressure, Real min_scale)
{
    if (min_scale < 1) {
        const Pack scale = pack_max_with(pack_max(pack_abs(a), pack_abs(b)), min_scale);
        const Pack closing = (0.5 - 0.5 * scale) * (b - a);
        a += closing;
        b -= closing;
    }
    return 0.25 * (left_pressure * pack_square(a + 1) * (2 - a) +
                   right_pressure * pack_square(b - 1) * (2 + b));
}

/* The part of the flux that waits on divisions and square roots. It stands apart so that a sweep
 * can start on it one pack of faces early. */
typedef struct {
    Pack sound, per_sound; /* C, the mean speed of sound times the area, and its inverse */
    Pack exchange;         /* (C_R p_L + C_L p_R) / ((C_L + C_R) p_L p_R) */
} LdeSpeeds;

INLINE LdeSpeeds lde_speeds(const Gas *gas, const Primitive *left, const Primitive *right,
                            Pack area)
{
    const Pack pl = left->pressure, pr = right->pressure;
    /* One division gives 1/(rho_L rho_R) and 1/(p_L p_R). */
    const Pack densities = left->density * right->density, pressures = pl * pr;
    const Pack inverse = 1 / (densities * pressures);
    const Pack gamma_over_densities = gas->gamma * pressures * inverse;
    const Pack cl = pack_sqrt(pl * right->density * gamma_over_densities);
    const Pack cr = pack_sqrt(pr * left->density * gamma_over_densities);
    const Pack half_area = 0.5 * area, sound = (cl + cr) * half_area;
    const Pack per_sound = 1 / pack_max_with(sound, REAL_TINY); /* a face may have collapsed */
    return (LdeSpeeds){sound, per_sound,
                       (cr * pl + cl * pr) * half_area * (densities * inverse) * per_sound};
}

/* Adds `share` times the damping that a sound wave gives a jump in pressure: a flow of fluid of the
 * face's own state. */
INLINE void lde_damp_pressure(const Gas *gas, const Primitive *left, const Primitive *right,
                              const Area *area, LdeSpeeds speeds, Pack share, Conserved *flux,
                              int dims)
{
    const Pack work = 0.5 * share * speeds.sound * (left->pressure - right->pressure);
    const Pack mass = work * pack_square(area->size * speeds.per_sound);
    flux->mass += mass;
    UNROLL
    for (int d = 0; d < dims; d++)
        flux->momentum[d] += 0.5 * mass * (left->velocity[d] + right->velocity[d]);
    flux->energy +=
        gas->energy_factor * work + 0.5 * mass * pack_dot(left->velocity, right->velocity, dims);
}

INLINE Conserved lde_flux_at(const Gas *gas, const Primitive *left, const Primitive *right,
                             const Area *area, LdeSpeeds speeds, Pack grid_speed, LdeForm form,
                             int dims)
{
    const LowMachScaling low_mach = form.low_mach;
    const Pack pl = left->pressure, pr = right->pressure;
    const Pack sound = speeds.sound, per_sound = speeds.per_sound;
    const Pack ml = (pack_dot(area->vector, left->velocity, dims) + grid_speed) * per_sound;
    const Pack mr = (pack_dot(area->vector, right->velocity, dims) + grid_speed) * per_sound;
    const Pack a = pack_min_with(pack_max_with(ml, -1), 1);
    const Pack b = pack_min_with(pack_max_with(mr, -1), 1);
    const Pack excess_left = pack_max_with(ml - 1, 0), excess_right = pack_min_with(mr + 1, 0);

    const Pack from_left = pack_where(ml > -1, pack_square(a - 1));
    const Pack from_right = pack_where(mr < 1, pack_square(b + 1));
    /* The two are equal where the mean Mach number is zero, so a tie needs no care. */
    const Pack half_mach = 0.25 * pack_select(ml + mr >= 0, from_left, from_right);
    const Pack exchange = half_mach * speeds.exchange;
    const Pack plus = sound * (0.25 * pack_square(a + 1) + excess_left - exchange * pr);
    const Pack minus = sound * (excess_right - 0.25 * pack_square(b - 1) + exchange * pl);

    const Pack pressure = lde_pressure(a, b, pl, pr, low_mach.velocity);
    const Conserved ql = gas_conserved(gas, left, dims), qr = gas_conserved(gas, right, dims);
    /* Carried with the mass, the pressure's work keeps a stream's total enthalpy (Edwards, Comput.
     * Fluids 26, 1997). The paper splits it by itself, and then heat piles up at a sharp edge. */
    const Pack left_work = form.splits_work ? sound * (0.5 * (a + 1) + excess_left) : plus;
    const Pack right_work = form.splits_work ? sound * (0.5 * (b - 1) + excess_right) : minus;
    Conserved flux = {.mass = plus * ql.mass + minus * qr.mass,
                      .energy = (plus * ql.energy + left_work * pl) +
                                (minus * qr.energy + right_work * pr) - grid_speed * pressure};
    UNROLL
    for (int d = 0; d < dims; d++)
        flux.momentum[d] =
            plus * ql.momentum[d] + minus * qr.momentum[d] + pressure * area->vector[d];
    if (low_mach.pressure > 1)
        lde_damp_pressure(gas, left, right, area, speeds,
                          (low_mach.pressure - 1) * (1 - pack_max(pack_abs(a), pack_abs(b))), &flux,
                          dims);
    return flux;
}

INLINE Conserved lde_flux(const Gas *gas, const Primitive *left, const Primitive *right,
                          const Area *area, Pack grid_speed, LdeForm form, int dims)
{
    return lde_flux_at(gas, left, right, area, lde_speeds(gas, left, right, area->size), grid_speed,
                       form, dims);
}

#endif
