/* Bounds on how far the unknowns may move at once, which keep the flow physical. */
#ifndef BURBLE_MARCH_LIMITS_H
#define BURBLE_MARCH_LIMITS_H

#include "burble/physics/gas.h"

/* The share of a change that may be taken: density and pressure move by at most a third, and the
 * velocity by two thirds of the speed of sound. */
INLINE Pack change_limit(const Gas *gas, const Primitive *state, const Primitive *change, int dims)
{
    /* The sizes are relative to density, pressure and the speed of sound, all times rho p. */
    const Pack most = (1. / 3) * state->density * state->pressure;
    const Pack size = pack_max(pack_abs(change->density) * state->pressure,
                               pack_abs(change->pressure) * state->density);
    const Pack kick = pack_dot(change->velocity, change->velocity, dims) *
                      pack_square(state->density) * most * (0.75 / gas->gamma);
    if (!pack_any(pack_max(size * size, kick) > most * most)) return pack_of(1);
    return most / pack_max(most, pack_max(size, pack_sqrt(kick)));
}

/* A change of a turbulence unknown, cut to the range in which its sources are nearly linear. */
INLINE Pack turbulence_limit(const Gas *gas, Pack value, Pack change)
{
    const Pack size = pack_abs(value) + gas->viscosity;
    return pack_max(-0.7 * size, pack_min(3 * size, change));
}

#endif
