/* Boundary conditions, as values in the ghost cells. */
#ifndef BURBLE_FLOW_BOUNDARY_H
#define BURBLE_FLOW_BOUNDARY_H

#include "burble/flow/state.h"
#include "burble/mesh/ghosts.h"

/* A slip wall in any flow, and a wall in inviscid flow, are both of kind BOUNDARY_SLIP here. */
BoundaryKind boundary_kind(const Flow *flow, const BoundaryColumn *column);

void boundary_fill(const Flow *flow, const BoundaryColumn *column);

/* The pressure on a wall, by Im and Zha's third-order formula. */
double boundary_wall_pressure(const Flow *flow, const BoundaryColumn *column);

#endif
