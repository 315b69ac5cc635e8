/* The scheme's own mass flux through the open boundaries, without a whole residual. */
#ifndef BURBLE_MONITOR_MASS_FLOWS_H
#define BURBLE_MONITOR_MASS_FLOWS_H

#include "burble/flow/flow.h"

typedef struct MassFlows MassFlows;

MassFlows *mass_flows_create(const Flow *flow);
void mass_flows_release(MassFlows *flows);

/* Adds what leaves through this rank's faces to each patch's value. Needs current ghost cells. */
void mass_flows_measure(MassFlows *flows, double *of_patch);

#endif
