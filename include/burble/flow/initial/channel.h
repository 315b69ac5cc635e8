/* A start from turbulent flow in a generated channel. */
#ifndef BURBLE_FLOW_INITIAL_CHANNEL_H
#define BURBLE_FLOW_INITIAL_CHANNEL_H

#include "burble/flow/flow.h"

/* Collective. Sets a mean profile with a bulk velocity of 1 and its eddy viscosity, adds eddies on
 * a 3D grid, and refreshes the flow. */
void channel_set(Flow *flow, const Case *settings);

#endif
