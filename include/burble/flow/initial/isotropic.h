/* A start from isotropic turbulence in a periodic box. */
#ifndef BURBLE_FLOW_INITIAL_ISOTROPIC_H
#define BURBLE_FLOW_INITIAL_ISOTROPIC_H

#include "burble/flow/flow.h"

/* Fails if the case's spectrum cannot be read, or does not fit its box. Not collective. */
Status isotropic_check(const Case *settings, Error *error);

/* Collective. Sets a random solenoidal velocity with the case's spectrum, the pressure and the
 * density that go with it, and Smagorinsky's eddy viscosity; then refreshes the flow. */
Status isotropic_set(Flow *flow, const Case *settings, Error *error);

/* Collective. The same, but the velocity keeps the phases that it has now. */
Status isotropic_restore(Flow *flow, const Case *settings, Error *error);

#endif
