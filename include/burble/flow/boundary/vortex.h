/* The flow that a section's lift induces far away. */
#ifndef BURBLE_FLOW_BOUNDARY_VORTEX_H
#define BURBLE_FLOW_BOUNDARY_VORTEX_H

#include "burble/flow/boundary/boundary.h"

/* A far field's PlugInHooks. */
void *vortex_create(const Flow *flow, const Case *settings);
double vortex_follow_lift(void *own, Flow *flow, StepPlan plan);
void vortex_register_state(void *own, SavedState *state);

/* The free stream with that flow added, at a position in the solver's frame. */
BoundaryState vortex_stream(const void *own, const Flow *flow, Vec3 position);

#endif
