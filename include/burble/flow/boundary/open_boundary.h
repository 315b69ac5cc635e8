/* Boundaries that fluid may cross. */
#ifndef BURBLE_FLOW_BOUNDARY_OPEN_BOUNDARY_H
#define BURBLE_FLOW_BOUNDARY_OPEN_BOUNDARY_H

#include "burble/flow/boundary/boundary.h"

extern const BoundaryCondition far_field_boundary, far_field_with_vortex, freestream_boundary,
    inflow_boundary, outflow_boundary, extrapolated_boundary;

#endif
