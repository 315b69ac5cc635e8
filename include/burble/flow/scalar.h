/* A scalar that a model transports. The sweeps convect and diffuse it, as it states here. */
#ifndef BURBLE_FLOW_SCALAR_H
#define BURBLE_FLOW_SCALAR_H

#include <stdbool.h>

#include "burble/base/real.h"

typedef enum {
    SIGN_ANY,
    SIGN_NOT_NEGATIVE, /* a file may hold zeros, which are raised to the floor */
    SIGN_POSITIVE
} ScalarSign;

typedef enum {
    DIFFUSION_AS_VISCOUS, /* with the viscous terms' stencils */
    DIFFUSION_TWO_POINT   /* from the two cells of a face, which keeps a steep scalar positive */
} ScalarDiffusion;

typedef enum { WALL_FIXED_VALUE, WALL_ZERO_GRADIENT } ScalarWall;

typedef struct {
    const char *name; /* in CGNS files */
    ScalarSign sign;
    Real floor; /* of a scalar that has a sign */
    ScalarDiffusion diffusion;
    ScalarWall wall;
    /* A size below which it is as good as zero. Where that depends on the case, Model.set_stream
     * sets it in the flow's copy. */
    Real scale;
} Scalar;

static inline bool scalar_is_positive(const Scalar *scalar)
{
    return scalar->sign != SIGN_ANY;
}

#endif
