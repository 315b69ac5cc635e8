#ifndef BURBLE_FLOW_INITIAL_H
#define BURBLE_FLOW_INITIAL_H

#include "burble/base/random.h"
#include "burble/flow/state.h"

/* Collective. Sets the unknowns to the case's initial field; for a file, to the free stream. */
void initial_field_set(const Flow *flow, const Case *settings);

/* Collective. Gives the model, if there is one, Smagorinsky's eddy viscosity for the flow's
 * velocity, and refreshes the flow. */
void initial_guess_eddy_viscosity(Flow *flow);

/* Random numbers that depend on these arguments alone, and so not on the split. */
Random initial_random(int seed, int family, Index index);

#endif
