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

/* The functions of chi = nu~/nu, taken at chi = 0 where it is negative. */
typedef struct {
    Pack chi, fv1, fv2, ft2;
} SaDamping;

typedef struct {
    Pack rate;      /* production less destruction, per unit mass */
    Pack stiffness; /* the part of -d(rate)/d(nu~) that the implicit operator takes; not negative */
} SaSource;

INLINE Pack sa_fv1(Pack chi)
{
    const Pack cube = pack_cube(pack_at_least(chi, 0));
    return cube / (cube + SA_CV1 * SA_CV1 * SA_CV1);
}

INLINE SaDamping sa_damping(Pack signed_chi, bool with_ft2)
{
    const Pack chi = pack_at_least(signed_chi, 0), fv1 = sa_fv1(chi);
    return (SaDamping){.chi = chi,
                       .fv1 = fv1,
                       .fv2 = 1 - chi / (1 + chi * fv1),
                       .ft2 = with_ft2 ? SA_CT3 * pack_exp_minus(SA_CT4 * chi * chi) : pack_of(0)};
}

/* The coefficient of diffusion over the molecular viscosity: (1 + chi f_n) / sigma. */
INLINE Pack sa_diffusivity_ratio(Pack chi)
{
    const Pack cube = pack_cube(pack_at_most(chi, 0));
    if (pack_any(chi < 0)) chi *= (SA_CN1 + cube) / (SA_CN1 - cube);
    return (1 / SA_SIGMA) * (1 + chi);
}

/* S~, which stays above a tenth of the vorticity. */
INLINE Pack sa_modified_vorticity(Pack vorticity, Pack addition)
{
    const Mask clipped = addition < -SA_C2 * vorticity;
    if (!pack_any(clipped)) return vorticity + addition;
    const Pack bounded = vorticity * (SA_C2 * SA_C2 * vorticity + SA_C3 * addition) /
                         ((SA_C3 - 2 * SA_C2) * vorticity - addition);
    return vorticity + pack_select(clipped, bounded, addition);
}

typedef struct {
    Pack value, slope; /* f_w and r df_w/dr */
} SaWallFunction;

INLINE SaWallFunction sa_fw(Pack r)
{
    const Pack r6 = pack_square(pack_cube(r)), g = r + SA_CW2 * (r6 - r);
    const double norm = 1 / (1 + SA_CW3_TO_THE_SIXTH);
    const Pack limiter =
        pack_inverse_sixth_root((pack_square(pack_cube(g)) + SA_CW3_TO_THE_SIXTH) * norm);
    const Pack per_g = SA_CW3_TO_THE_SIXTH * norm * limiter * pack_square(pack_cube(limiter));
    return (SaWallFunction){g * limiter, per_g * (r + SA_CW2 * (6 * r6 - r))};
}

/* `length` is the wall distance, or a hybrid model's length in its place. The negative branch
 * keeps c_t3 even without f_t2, since it would otherwise drive nu~ away from zero. */
INLINE SaSource sa_source(Pack nu_tilde, const SaDamping *damping, Pack vorticity, Pack length)
{
    const Pack over_length = nu_tilde / pack_square(length);
    const Pack scaled = over_length * (1 / (SA_KAPPA * SA_KAPPA));
    const Pack s_tilde = sa_modified_vorticity(vorticity, scaled * damping->fv2);
    const SaWallFunction fw =
        sa_fw(pack_at_most(pack_abs(scaled) / pack_at_least(s_tilde, 1e-100), 10));

    const Pack growth = SA_CB1 * (1 - damping->ft2) * s_tilde;
    const Pack decay = SA_CW1 * fw.value * over_length - SA_CB1 * damping->ft2 * scaled;
    const Pack stiffness = 2 * decay + SA_CW1 * fw.slope * over_length - pack_at_most(growth, 0);

    const Pack negative_growth = SA_CB1 * (1 - SA_CT3) * vorticity + SA_CW1 * over_length;
    const Mask negative = nu_tilde < 0;
    return (SaSource){.rate = nu_tilde * pack_select(negative, negative_growth, growth - decay),
                      .stiffness = pack_select(negative, -negative_growth - SA_CW1 * over_length,
                                               pack_at_least(stiffness, 0))};
}

#endif
