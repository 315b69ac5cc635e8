/* A boundary with a given velocity or mass flow: an inlet, a jet, suction or a sliding lid. */
#ifndef BURBLE_FLOW_BOUNDARY_VELOCITY_H
#define BURBLE_FLOW_BOUNDARY_VELOCITY_H

#include "burble/flow/boundary/boundary.h"

extern const BoundaryCondition velocity_boundary;

#endif
