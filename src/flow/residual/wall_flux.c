#include "burble/flow/residual/sweep.h"

#include "burble/flow/boundary/wall.h"
#include "burble/flow/boundary/wall_stress.h"
#include "burble/mesh/metrics.h"

void sweep_wall_flux(Sweep *sweep, const BoundaryColumn *wall)
{
    const Flow *flow = sweep->flow;
    const Index face = column_face(wall);
    const Vec3 area = metric_vector(&sweep->piece->metrics, metric_area(wall->axis), face);
    const double outward_area = vec3_dot(area, wall->normal), pressure = wall_pressure(flow, wall);
    const WallStress stress = wall_stress(flow, wall);
    const Real *viscous = ring_at(&sweep->viscous[wall->axis], face);
    Real *flux = ring_at(&sweep->flux[wall->axis], face);

    flux[EQUATION_MASS * sweep->pitch] = 0;
    for (int d = 0; d < 3; d++)
        flux[(EQUATION_MOMENTUM + d) * sweep->pitch] =
            pressure * area.at[d] + outward_area * stress.traction.at[d];
    Real *energy = flux + EQUATION_ENERGY * sweep->pitch;
    *energy = outward_area *
              (stress.heat_flux + vec3_dot(stress.traction, boundary_velocity(flow, wall)));
    if (sweep->grid_speeds) *energy -= pressure * *field_at(sweep->grid_speeds, wall->axis, face);
    for (int equation = EQUATION_SCALAR; equation < flow->equations; equation++)
        flux[equation * sweep->pitch] = -viscous[equation * sweep->pitch];
}
