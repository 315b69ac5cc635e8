/* An upwind flux damps jumps in velocity and in pressure as sound waves would. At low Mach numbers
 * the first is far too strong and the second too weak (Guillard and Viozat, Comput. Fluids 28,
 * 1999). Preconditioning puts a slower speed of sound in both. */
#ifndef BURBLE_PHYSICS_LOW_MACH_H
#define BURBLE_PHYSICS_LOW_MACH_H

#include "burble/base/real.h"

/* Factors on the two kinds of damping. */
typedef struct {
    Real velocity, pressure;
} LowMachScaling;

#define NO_LOW_MACH_SCALING ((LowMachScaling){1, 1})

#endif
