/* The lengths that turn a RANS model into DES97 (Spalart et al. 1997) or DDES (Spalart et al.,
 * Theor. Comput. Fluid Dyn. 20, 2006). */
#ifndef BURBLE_PHYSICS_HYBRID_H
#define BURBLE_PHYSICS_HYBRID_H

#include "burble/physics/sa.h"

/* f_d: 0 in an attached boundary layer, 1 elsewhere. `viscosity` is nu + nu_t. */
INLINE Pack hybrid_shield(Pack viscosity, Pack gradient_squared, Pack wall_distance)
{
    const Pack gradient = pack_sqrt(pack_at_least(gradient_squared, 1e-20));
    const Pack r_d = viscosity / (SA_KAPPA * SA_KAPPA * pack_square(wall_distance) * gradient);
    return pack_one_minus_tanh(pack_cube(8 * r_d));
}

/* Psi, which undoes SA's low-Reynolds-number terms where it acts as a subgrid model. */
INLINE Pack hybrid_psi(const SaDamping *damping)
{
    const double fw_star = 0.424; /* f_w in the subgrid limit, at high Reynolds numbers */
    const double balance = SA_CB1 / (SA_CW1 * SA_KAPPA * SA_KAPPA * fw_star);
    const Pack above = 1 - balance * (damping->ft2 + (1 - damping->ft2) * damping->fv2);
    const Pack below = damping->fv1 * pack_at_least(1 - damping->ft2, 1e-10);
    return pack_sqrt(pack_at_most(above / pack_at_least(below, 1e-100), 100));
}

/* DES97 is the case of a shield of 1. Written as a blend, it stays exact far from any wall. */
INLINE Pack hybrid_length(Pack rans_length, Pack les_length, Pack shield)
{
    return (1 - shield) * rans_length + shield * pack_min(rans_length, les_length);
}

#endif
