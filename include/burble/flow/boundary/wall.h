/* Boundaries that no fluid crosses. */
#ifndef BURBLE_FLOW_BOUNDARY_WALL_H
#define BURBLE_FLOW_BOUNDARY_WALL_H

#include "burble/flow/boundary/boundary.h"

extern const BoundaryCondition no_slip_wall, slip_wall, symmetry_plane, axis_boundary;

/* The pressure on a wall, by Im and Zha's third-order formula. */
double wall_pressure(const Flow *flow, const BoundaryColumn *column);

#endif
