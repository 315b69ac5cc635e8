#ifndef BURBLE_FLOW_INITIAL_INITIAL_H
#define BURBLE_FLOW_INITIAL_INITIAL_H

#include "burble/base/random.h"
#include "burble/flow/state.h"

/* Collective. Sets the unknowns to the case's initial field; for a file, to the free stream. */
void initial_field_set(const Flow *flow, const Case *settings);

#define SMAGORINSKY 0.17 /* Lilly's value of the constant */

/* Collective. Gives the model, if there is one, a kinematic eddy viscosity, and refreshes the flow,
 * which must be fresh before too. `given` has a field for each piece; null means Smagorinsky's. */
void initial_set_eddy_viscosity(Flow *flow, const Field *given);

/* The free stream's value of an unknown that the flow has. */
double initial_freestream(const Flow *flow, Quantity unknown);

/* Random numbers that depend on these arguments alone, and so not on the split. */
Random initial_random(int seed, int family, Index index);

#endif
