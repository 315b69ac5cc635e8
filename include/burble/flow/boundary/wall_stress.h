/* The viscous stress and the heat flux on a wall. The flux, the forces, the trips and the implicit
 * operator all take them from here, so the force that is reported is the one that the flow feels.
 */
#ifndef BURBLE_FLOW_BOUNDARY_WALL_STRESS_H
#define BURBLE_FLOW_BOUNDARY_WALL_STRESS_H

#include "burble/flow/boundary/boundary.h"

/* Per unit area, in the solver's frame. */
typedef struct {
    Vec3 traction;    /* of the fluid on the wall */
    double heat_flux; /* into the wall */
    double viscosity; /* the stress over the rate of strain between the wall and the first cell */
} WallStress;

/* Of a slip or no-slip wall. It needs current ghost cells. */
WallStress wall_stress(const Flow *flow, const BoundaryColumn *wall);

#endif
