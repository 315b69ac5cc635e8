/* The Spalart-Allmaras model without the trip term, with the negative branch and the clipping of
 * S~ of Allmaras, Johnson and Spalart (ICCFD7-1902, 2012). */
#ifndef BURBLE_PHYSICS_SA_H
#define BURBLE_PHYSICS_SA_H

#include "burble/base/pack_math.h"

#define SA_KAPPA 0.41
#define SA_SIGMA (2. / 3)
#define SA_CB1 0.1355
#define SA_CB2 0.622
#define SA_CV1 7.1
#define SA_CW1 (SA_CB1 / (SA_KAPPA * SA_KAPPA) + (1 + SA_CB2) / SA_SIGMA)
#define SA_CW2 0.3
#define SA_CW3_TO_THE_SIXTH 64.0
#define SA_CT3 1.2
#define SA_CT4 0.5
#define SA_CN1 16.0
#define SA_C2 0.7
#define SA_C3 0.9

/* A function of nu~, and its derivative with respect to the logarithm of nu~. */
typedef struct {
    Pack value, slope;
} Sloped;

/* The functions of chi = nu~/nu, taken at chi = 0 where it is negative. */
typedef struct {
    Pack fv1;
    Sloped fv2, ft2;
} SaDamping;

typedef struct {
    Pack rate;       /* production less destruction, per unit mass */
    Pack derivative; /* with respect to nu~, at a fixed length */
} SaSource;

INLINE Pack sa_fv1(Pack chi)
{
    const Pack cube = pack_cube(pack_at_least(chi, 0));
    return cube / (cube + SA_CV1 * SA_CV1 * SA_CV1);
}

INLINE SaDamping sa_damping(Pack signed_chi, bool with_ft2)
{
    const Pack chi = pack_at_least(signed_chi, 0), fv1 = sa_fv1(chi);
    const Pack inverse = 1 / (1 + chi * fv1), ratio = chi * inverse;
    const Pack ft2 = with_ft2 ? SA_CT3 * pack_exp_minus(SA_CT4 * chi * chi) : pack_of(0);
    return (SaDamping){.fv1 = fv1,
                       .fv2 = {1 - ratio, ratio * (3 * ratio * fv1 * (1 - fv1) - inverse)},
                       .ft2 = {ft2, -2 * SA_CT4 * chi * chi * ft2}};
}

/* The coefficient of diffusion over the molecular viscosity: (1 + chi f_n) / sigma. */
INLINE Pack sa_diffusivity_ratio(Pack chi)
{
    const Pack cube = pack_cube(pack_at_most(chi, 0));
    if (pack_any(chi < 0)) chi *= (SA_CN1 + cube) / (SA_CN1 - cube);
    return (1 / SA_SIGMA) * (1 + chi);
}

/* S~, which stays above a tenth of the vorticity. */
INLINE Sloped sa_modified_vorticity(Pack vorticity, Sloped addition)
{
    const Mask clipped = addition.value < -SA_C2 * vorticity;
    if (!pack_any(clipped)) return (Sloped){vorticity + addition.value, addition.slope};
    const Pack ratio = vorticity / ((SA_C3 - 2 * SA_C2) * vorticity - addition.value);
    const Pack bounded = ratio * (SA_C2 * SA_C2 * vorticity + SA_C3 * addition.value);
    const Pack bounded_slope = pack_square((SA_C3 - SA_C2) * ratio) * addition.slope;
    return (Sloped){vorticity + pack_select(clipped, bounded, addition.value),
                    pack_select(clipped, bounded_slope, addition.slope)};
}

/* `scaled` is nu~ / (kappa d)^2. */
INLINE Sloped sa_fw(Pack scaled, Sloped s_tilde)
{
    const Pack per_s_tilde = 1 / pack_at_least(s_tilde.value, 1e-100);
    const Pack r = pack_at_most(pack_abs(scaled) * per_s_tilde, 10);
    const Pack r6 = pack_square(pack_cube(r)), g = r + SA_CW2 * (r6 - r);
    const Pack g_slope = (r + SA_CW2 * (6 * r6 - r)) * (1 - s_tilde.slope * per_s_tilde);
    const double norm = 1 / (1 + SA_CW3_TO_THE_SIXTH);
    const Pack limiter =
        pack_inverse_sixth_root((pack_square(pack_cube(g)) + SA_CW3_TO_THE_SIXTH) * norm);
    const Pack per_g = SA_CW3_TO_THE_SIXTH * norm * limiter * pack_square(pack_cube(limiter));
    return (Sloped){g * limiter, pack_where(r < 10, per_g * g_slope)};
}

/* `length` is the wall distance, or a hybrid model's length in its place. The negative branch
 * keeps c_t3 even without f_t2, since it would otherwise drive nu~ away from zero. */
INLINE SaSource sa_source(Pack nu_tilde, const SaDamping *damping, Pack vorticity, Pack length)
{
    const Sloped fv2 = damping->fv2, ft2 = damping->ft2;
    const Pack over_length = nu_tilde / pack_square(length);
    const Pack scaled = over_length * (1 / (SA_KAPPA * SA_KAPPA));
    const Sloped s_tilde = sa_modified_vorticity(
        vorticity, (Sloped){scaled * fv2.value, scaled * (fv2.value + fv2.slope)});
    const Sloped fw = sa_fw(scaled, s_tilde);

    const Pack growth = SA_CB1 * (1 - ft2.value) * s_tilde.value;
    const Pack decay = SA_CW1 * fw.value * over_length - SA_CB1 * ft2.value * scaled;
    const Pack growth_slope =
        SA_CB1 * ((1 - ft2.value) * s_tilde.slope - ft2.slope * s_tilde.value);
    const Pack decay_slope = decay + SA_CW1 * fw.slope * over_length - SA_CB1 * ft2.slope * scaled;

    const Mask negative = nu_tilde < 0;
    const Pack net = pack_select(negative, SA_CB1 * (1 - SA_CT3) * vorticity + SA_CW1 * over_length,
                                 growth - decay);
    return (SaSource){nu_tilde * net, net + pack_select(negative, SA_CW1 * over_length,
                                                        growth_slope - decay_slope)};
}

#endif
