#include "burble/flow/residual/sweep.h"

#include "burble/flow/boundary/wall.h"
#include "burble/flow/gradient.h"
#include "burble/mesh/metrics.h"

/* The viscous sweep's work on a wall, less the wall's own. On a stretched grid its interpolated
 * velocity is not quite the wall's. */
static Real false_wall_work(const Sweep *sweep, const BoundaryColumn *wall, const Real *viscous)
{
    const ptrdiff_t stride = sweep->state->stride[wall->axis];
    const Vec3 of_wall = boundary_velocity(sweep->flow, wall);
    Real work = 0;
    for (int d = 0; d < sweep->flow->mesh->dims; d++) {
        const Real *u = field_at(sweep->state, STATE_VELOCITY + d, column_face(wall));
        const Pack cell[4] = {pack_of(u[-2 * stride]), pack_of(u[-stride]), pack_of(u[0]),
                              pack_of(u[stride])};
        work += (stencil_midpoint(stencils_of(sweep->flow), cell)[0] - of_wall.at[d]) *
                viscous[(EQUATION_MOMENTUM + d) * sweep->pitch];
    }
    return work;
}

void sweep_wall_flux(Sweep *sweep, const BoundaryColumn *wall)
{
    const Index face = column_face(wall);
    const Vec3 area = metric_vector(&sweep->piece->metrics, metric_area(wall->axis), face);
    const Real pressure = wall_pressure(sweep->flow, wall);
    const Real *viscous = ring_at(&sweep->viscous[wall->axis], face);
    Real *flux = ring_at(&sweep->flux[wall->axis], face);
    for (int equation = 0; equation < sweep->flow->equations; equation++)
        flux[equation * sweep->pitch] = -viscous[equation * sweep->pitch];
    for (int d = 0; d < 3; d++)
        flux[(EQUATION_MOMENTUM + d) * sweep->pitch] += pressure * area.at[d];
    Real *energy = flux + EQUATION_ENERGY * sweep->pitch;
    *energy += false_wall_work(sweep, wall, viscous);
    if (sweep->grid_speeds) *energy -= pressure * *field_at(sweep->grid_speeds, wall->axis, face);
}
