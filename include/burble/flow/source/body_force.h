/* The uniform body force that holds a periodic flow's mean momentum at the free stream's. It does
 * no work in the energy equation, so that a channel with adiabatic walls does not heat up. */
#ifndef BURBLE_FLOW_SOURCE_BODY_FORCE_H
#define BURBLE_FLOW_SOURCE_BODY_FORCE_H

#include "burble/flow/residual/sweep.h"

/* Collective. Sets the force for a time step: the walls' drag, and what makes up half of the
 * momentum that is missing. */
void body_force_begin_step(Flow *flow, double dt);
/* Collective. Pseudo-time conserves neither mass nor momentum, so a steady run scales both back,
 * and then sets the force to the walls' drag. Returns the share by which they had strayed. */
double body_force_restore(Flow *flow);

/* Subtracts the force from the sweep's net row. */
void body_force_subtract_force(const Sweep *sweep, Row cells);

#endif
