/* Bounds on how far the unknowns may move at once, which keep the flow physical. */
#ifndef BURBLE_MARCH_LIMITS_H
#define BURBLE_MARCH_LIMITS_H

#include "burble/flow/state.h"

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

/* Cuts each variable's change to those bounds by itself. Scaled all together, a cell whose
 * pressure is collapsing could never change the velocity that causes it. For the same reason the
 * velocity's bound has a share of the speed, which outlasts the speed of sound. */
INLINE void change_clip(const Gas *gas, const Primitive *state, Primitive *change, int dims)
{
    const Pack speed = (2. / 3) * pack_sqrt(gas->gamma * state->pressure / state->density +
                                            0.1 * pack_dot(state->velocity, state->velocity, dims));
    change->density = pack_within(change->density, (1. / 3) * state->density);
    change->pressure = pack_within(change->pressure, (1. / 3) * state->pressure);
    UNROLL
    for (int d = 0; d < dims; d++)
        change->velocity[d] = pack_within(change->velocity[d], speed);
}

/* What a turbulence unknown may do. */
typedef struct {
    double fall_size, rise_size; /* added to its own size */
    double least;
} TurbulenceBounds;

static inline TurbulenceBounds turbulence_bounds(const Flow *flow, int equation)
{
    const double size = flow->min_sizes[equation - EQUATION_TURBULENCE];
    return flow_has_positive_unknowns(flow) ? (TurbulenceBounds){0, size, MIN_POSITIVE}
                                            : (TurbulenceBounds){size, size, -INFINITY};
}

/* The unknown after a change that is cut to the range in which its sources are nearly linear. */
INLINE Pack turbulence_changed(TurbulenceBounds bounds, Pack value, Pack change)
{
    const Pack size = pack_abs(value);
    const Pack cut =
        pack_max(-0.7 * (size + bounds.fall_size), pack_min(3 * (size + bounds.rise_size), change));
    return pack_max_with(value + cut, bounds.least);
}

#endif
