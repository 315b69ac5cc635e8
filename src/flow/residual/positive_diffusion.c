/* The diffusion of scalars such as k and omega. They change by orders from one cell to the next, at
 * a wall and at the edge of a layer, and there the viscous sweep's wide stencils would take them
 * below zero. So a face differences its own two cells, and its cross derivatives vanish with the
 * lesser of them. */
#include "burble/flow/residual/sweep.h"

#include "burble/flow/gradient.h"
#include "burble/mesh/metrics.h"

/* `high` is the unknown on the faces' high side; its diffusivity is the next variable. */
INLINE Pack diffusive_flux(const Field *state, const Real *high, const Pack area_over_distance[3],
                           int across, Coupling coupling)
{
    const Real *low = high - state->stride[across];
    const Pack bound = 2 * pack_max_with(pack_min(pack_load(low), pack_load(high)), 0);
    Pack derivatives[3] = {0};
    UNROLL
    for (int axis = 0; axis < coupling.dims; axis++) {
        const ptrdiff_t step = state->stride[axis];
        derivatives[axis] =
            axis == across ? pack_load(high) - pack_load(low)
                           : pack_within(0.25 * ((pack_load(low + step) + pack_load(high + step)) -
                                                 (pack_load(low - step) + pack_load(high - step))),
                                         bound);
    }
    return 0.5 * (pack_load(low + state->pitch) + pack_load(high + state->pitch)) *
           coupled_dot(coupling, across, area_over_distance, derivatives);
}

INLINE void subtract_diffusion(const Sweep *sweep, Row faces, int across, Coupling coupling)
{
    const int dims = coupling.dims;
    const Field state = *sweep->state;
    const unsigned scalars = sweep->two_point_scalars;
    const ptrdiff_t flux_pitch = sweep->pitch;
    const Real *cells = field_at(&state, 0, faces.first);
    const Real *areas = sweep_viscous_areas(sweep, across, faces.first);
    const Real *matrices =
        field_at(sweep->gradient_metrics, gradient_face_matrix(across), faces.first);
    Real *fluxes = ring_at(&sweep->flux[across], faces.first);
    for (int i = 0; i < faces.count; i += PACK) {
        const IndexGradients matrix = index_gradients_load(matrices + i, state.pitch, dims);
        Pack area[3], area_over_distance[3];
        UNROLL
        for (int d = 0; d < dims; d++)
            area[d] = pack_load(areas + d * state.pitch + i);
        UNROLL
        for (int axis = 0; axis < dims; axis++)
            area_over_distance[axis] = coupled_dot(coupling, across, area, matrix.row[axis]);
        for (unsigned left = scalars; left; left &= left - 1) {
            const int equation = __builtin_ctz(left);
            const Real *high = cells + state_unknown(equation) * state.pitch + i;
            Real *flux = fluxes + equation * flux_pitch + i;
            pack_store(flux, pack_load(flux) - diffusive_flux(&state, high, area_over_distance,
                                                              across, coupling));
        }
    }
}

void sweep_positive_diffusion(Sweep *sweep, int axis, Row faces)
{
    const Mesh *mesh = sweep->flow->mesh;
    switch (axis) {
    case 0: FOR_COUPLING(mesh, sweep->piece, subtract_diffusion, sweep, faces, 0); break;
    case 1: FOR_COUPLING(mesh, sweep->piece, subtract_diffusion, sweep, faces, 1); break;
    default: FOR_COUPLING(mesh, sweep->piece, subtract_diffusion, sweep, faces, 2); break;
    }
}
