#ifndef BURBLE_MARCH_RELAX_H
#define BURBLE_MARCH_RELAX_H

#include "burble/flow/flow.h"

/* Collective. Brings the turbulence model, if there is one, into balance with the frozen fluid.
 * Each cell takes its own explicit steps, so the result is the same on any split; but it suits
 * only cells that are not thin. Returns the number of steps. */
int relax_turbulence(Flow *flow);

#endif
