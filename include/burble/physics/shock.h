/* How strong a shock a cell lies in, and what the scheme does about it. Every measure sets in
 * smoothly, so that iterations can converge, and is exactly zero in a smooth flow. */
#ifndef BURBLE_PHYSICS_SHOCK_H
#define BURBLE_PHYSICS_SHOCK_H

#include "burble/physics/gas.h"

/* A jump is the difference of the pressures on a cell's two sides, over their sum. */
#define MIN_FLATTENED_JUMP 0.15
#define FULLY_FLATTENED_JUMP 0.5
#define MIN_STRONG_JUMP 0.35 /* a ratio of 2.1 */
#define FULLY_STRONG_JUMP 0.7

INLINE Pack shock_jump(Pack low_pressure, Pack high_pressure)
{
    return (high_pressure - low_pressure) / (high_pressure + low_pressure);
}

/* Rises from 0 to 1 between two values, with no kink. */
INLINE Pack smooth_step(Pack value, Real from, Real to)
{
    const Pack x = pack_min_with(pack_max_with((value - from) * (1 / (to - from)), 0), 1);
    return x * x * (3 - 2 * x);
}

/* How much of its reconstruction a cell keeps, from the pressures round it. In a shock, WENO's
 * weights make the residual so steep that a steady run would cycle (the flattening is after Colella
 * and Woodward, J. Comput. Phys. 54, 1984). */
INLINE Pack shock_slope_share(const Real *pressure, const ptrdiff_t stride[3], int dims)
{
    Pack sum = pack_of(0);
    UNROLL
    for (int axis = 0; axis < dims; axis++)
        sum += pack_square(
            shock_jump(pack_load(pressure - stride[axis]), pack_load(pressure + stride[axis])));
    return 1 - smooth_step(pack_sqrt(sum), MIN_FLATTENED_JUMP, FULLY_FLATTENED_JUMP);
}

/* From 0 to 1, given the cells on a cell's two sides. The velocity must jump too, by a good part of
 * the speed of sound. That spares the slow fluid of a boundary layer. */
INLINE Pack shock_strength(const Gas *gas, const Primitive *low, const Primitive *high, int dims)
{
    Pack change[3];
    UNROLL
    for (int d = 0; d < dims; d++)
        change[d] = high->velocity[d] - low->velocity[d];
    const Pack mach_squared = pack_dot(change, change, dims) * (low->density + high->density) /
                              (gas->gamma * (low->pressure + high->pressure));
    return smooth_step(pack_abs(shock_jump(low->pressure, high->pressure)), MIN_STRONG_JUMP,
                       FULLY_STRONG_JUMP) *
           smooth_step(mach_squared, 0.1, 0.5);
}

/* Of two shares: what is left over is the product of what each leaves. */
INLINE Pack either_share(Pack a, Pack b)
{
    return a + b - a * b;
}

/* The flux of Harten, Lax and van Leer with Einfeldt's speeds. It smears shear and entropy waves,
 * so in a shock it damps the disturbances that grow into a carbuncle (Quirk, Int. J. Numer.
 * Methods Fluids 18, 1994). It diffuses the total enthalpy in place of the energy, so that it keeps
 * it. */
INLINE Conserved hlle_flux(const Gas *gas, const Primitive *left, const Primitive *right,
                           const Area *area, Pack grid_speed, int dims)
{
    const Pack ul = pack_dot(area->vector, left->velocity, dims) + grid_speed;
    const Pack ur = pack_dot(area->vector, right->velocity, dims) + grid_speed;
    const Pack cl = area->size * pack_sqrt(gas->gamma * left->pressure / left->density);
    const Pack cr = area->size * pack_sqrt(gas->gamma * right->pressure / right->density);
    const Pack slowest = pack_min_with(pack_min(ul - cl, ur - cr), 0);
    const Pack fastest = pack_max_with(pack_max(ul + cl, ur + cr), 0);
    const Pack per_spread = 1 / pack_max_with(fastest - slowest, REAL_TINY);
    const Conserved fl = gas_flux(gas, left, area, grid_speed, dims);
    const Conserved fr = gas_flux(gas, right, area, grid_speed, dims);
    const Conserved ql = gas_conserved(gas, left, dims), qr = gas_conserved(gas, right, dims);
    Conserved jump = conserved_sum(pack_of(1), &qr, pack_of(-1), &ql, dims);
    jump.energy += right->pressure - left->pressure;
    const Conserved mean =
        conserved_sum(fastest * per_spread, &fl, -slowest * per_spread, &fr, dims);
    return conserved_sum(pack_of(1), &mean, fastest * slowest * per_spread, &jump, dims);
}

#endif
