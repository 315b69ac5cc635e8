/* Boundary conditions, as values in the ghost cells. */
#ifndef BURBLE_FLOW_BOUNDARY_BOUNDARY_H
#define BURBLE_FLOW_BOUNDARY_BOUNDARY_H

#include "burble/flow/state.h"
#include "burble/mesh/ghosts.h"

/* A slip wall in any flow, and a wall in inviscid flow, are both of kind BOUNDARY_SLIP here. */
BoundaryKind boundary_kind(const Flow *flow, const BoundaryColumn *column);

/* The velocity of the boundary itself. */
Vec3 boundary_velocity(const Flow *flow, const BoundaryColumn *column);

/* Needs the ghosts that are copies to be current. */
void boundaries_fill(const Flow *flow);

/* The pressure on a wall, by Im and Zha's third-order formula. */
double boundary_wall_pressure(const Flow *flow, const BoundaryColumn *column);

#endif
