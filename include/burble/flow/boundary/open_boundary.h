/* The state on a boundary that fluid may cross. */
#ifndef BURBLE_FLOW_BOUNDARY_OPEN_BOUNDARY_H
#define BURBLE_FLOW_BOUNDARY_OPEN_BOUNDARY_H

#include "burble/flow/state.h"

typedef struct {
    double density, pressure;
    Vec3 velocity;
    bool from_outside; /* the fluid, and so its turbulence, is the free stream's */
} BoundaryState;

/* `normal` points out of the fluid, and the boundary moves along it at `own_speed`. */
BoundaryState open_boundary_state(const Flow *flow, const Patch *patch, BoundaryState inside,
                                  Vec3 normal, double own_speed);

#endif
