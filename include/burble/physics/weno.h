/* Fifth-order WENO reconstruction (Jiang and Shu, J. Comput. Phys. 126, 1996). */
#ifndef BURBLE_PHYSICS_WENO_H
#define BURBLE_PHYSICS_WENO_H

#include "burble/base/pack.h"

typedef struct {
    Pack low, high;
} Reconstructed;

/* Four times (epsilon + the smoothness indicator) of one three-cell stencil. */
INLINE Pack weno_roughness(Pack twice_derivative, Pack curvature, Pack four_epsilon)
{
    return four_epsilon + twice_derivative * twice_derivative + (13. / 3) * curvature * curvature;
}

/* The values at both faces of the middle one of five cells. Each is the central stencil's value
 * plus weighted third differences; the two share their smoothness indicators. */
INLINE Reconstructed weno_reconstruct(const Pack cell[5], Pack epsilon)
{
    const Pack d0 = cell[1] - cell[0], d1 = cell[2] - cell[1];
    const Pack d2 = cell[3] - cell[2], d3 = cell[4] - cell[3];
    const Pack s0 = d1 - d0, s1 = d2 - d1, s2 = d3 - d2;
    /* In a uniform flow the one division is by the eighth power of this. */
    const Pack four_epsilon = 4 * epsilon + REAL_TINY_EIGHTH_ROOT;
    const Pack b0 = weno_roughness(3 * d1 - d0, s0, four_epsilon);
    const Pack b1 = weno_roughness(d1 + d2, s1, four_epsilon);
    const Pack b2 = weno_roughness(3 * d2 - d3, s2, four_epsilon);
    /* 1 / b^2 for each stencil, times the square of the product of all three. */
    const Pack a0 = pack_square(b1 * b2), a1 = pack_square(b0 * b2), a2 = pack_square(b0 * b1);

    const Pack shared = 6 * a1 + (a0 + a2);
    const Pack low_total = shared + 2 * a0, high_total = shared + 2 * a2;
    const Pack behind = a0 * (s0 - s1), ahead = a2 * (s1 - s2);
    const Pack center = cell[2] + (1. / 12) * s1, half_step = 0.25 * (d1 + d2);
    return (Reconstructed){
        .low = (center - half_step) - (1.5 * behind + ahead) / low_total * (1. / 3),
        .high = (center + half_step) + (behind + 1.5 * ahead) / high_total * (1. / 3)};
}

#endif
