#include "burble/flow/sweep.h"

#include "burble/flow/gradient.h"
#include "burble/mesh/metrics.h"

void sweep_slopes(Sweep *sweep, int axis, Row cells)
{
    const Stencils stencils = stencils_of(sweep->flow);
    const ptrdiff_t stride = sweep->state->stride[axis];
    for (int equation = EQUATION_MOMENTUM; equation < sweep->flow->equations; equation++) {
        if (!equation_is_solved(equation, sweep->flow->mesh->dims)) continue;
        const double *values = field_at(sweep->state, state_diffused(equation), cells.first);
        double *out =
            ring_at(&sweep->slopes, cells.first) + (3 * (equation - 1) + axis) * sweep->pitch;
        for (int i = 0; i < cells.count; i += PACK)
            pack_store(out + i, stencil_slope(stencils, values + i, stride));
    }
}

/* The four cells in line across a pack of faces. */
typedef struct {
    const double *state[4], *slopes[4];
    ptrdiff_t state_pitch, slope_pitch;
    Stencils stencils;
    Pack weight;
} FaceStencil;

INLINE void load_across(const double *const rows[4], ptrdiff_t offset, Pack cell[4])
{
    UNROLL
    for (int n = 0; n < 4; n++)
        cell[n] = pack_load(rows[n] + offset);
}

/* An interpolated coefficient of diffusion, kept from undershooting beside a steep rise. */
INLINE Pack coefficient_at_face(const FaceStencil *stencil, int variable)
{
    Pack cell[4];
    load_across(stencil->state, variable * stencil->state_pitch, cell);
    return pack_max(0.5 * pack_min(cell[1], cell[2]), stencil_midpoint(stencil->stencils, cell));
}

/* Returns an equation's diffused variable at the face, and gives its slopes along each index. */
INLINE Pack slopes_at_face(const FaceStencil *stencil, int equation, int across, Pack slopes[3],
                           int dims)
{
    Pack cell[4];
    UNROLL
    for (int axis = 0; axis < dims; axis++) {
        if (axis == across) continue;
        load_across(stencil->slopes, (3 * (equation - 1) + axis) * stencil->slope_pitch, cell);
        slopes[axis] = stencil_midpoint(stencil->stencils, cell);
    }
    load_across(stencil->state, state_diffused(equation) * stencil->state_pitch, cell);
    slopes[across] = stencil_face_slope(stencil->weight, cell);
    return stencil_midpoint(stencil->stencils, cell);
}

/* `reach` is the area vector dotted with the gradient of each index. */
INLINE Pack scalar_flux(const FaceStencil *stencil, int equation, int coefficient,
                        const Pack reach[3], int across, int dims)
{
    Pack slopes[3];
    slopes_at_face(stencil, equation, across, slopes, dims);
    return coefficient_at_face(stencil, coefficient) * pack_dot(reach, slopes, dims);
}

INLINE void viscous_flux(const Sweep *sweep, Row faces, int across, int dims)
{
    FaceStencil stencil = {.state_pitch = sweep->state->pitch,
                           .slope_pitch = sweep->pitch,
                           .stencils = stencils_of(sweep->flow)};
    const double *state = field_at(sweep->state, 0, faces.first), *slopes[4];
    UNROLL
    for (int n = 0; n < 4; n++)
        slopes[n] = across == 0 ? ring_at(&sweep->slopes, faces.first) + n - 2
                                : ring_at(&sweep->slopes, index_moved(faces.first, across, n - 2));
    const ptrdiff_t pitch = stencil.state_pitch, out_pitch = sweep->pitch;
    const ptrdiff_t stride = across == 0 ? 1 : sweep->state->stride[across];
    const double *areas = field_at(&sweep->piece->metrics, metric_area(across), faces.first);
    const double *matrices =
        field_at(sweep->gradient_metrics, gradient_face_matrix(across), faces.first);
    double *out = ring_at(&sweep->viscous[across], faces.first);
    const int equations = sweep->flow->equations;

    for (int i = 0; i < faces.count; i += PACK) {
        UNROLL
        for (int n = 0; n < 4; n++) {
            stencil.state[n] = state + (n - 2) * stride + i;
            stencil.slopes[n] = slopes[n] + i;
        }
        stencil.weight = pack_load(matrices + 9 * pitch + i);
        const IndexGradients matrix = index_gradients_load(matrices + i, pitch, dims);
        Pack area[3], reach[3], velocity[3], traction[3];
        VelocityGradient gradient;
        UNROLL
        for (int d = 0; d < dims; d++) {
            Pack along[3];
            area[d] = pack_load(areas + d * pitch + i);
            velocity[d] = slopes_at_face(&stencil, EQUATION_MOMENTUM + d, across, along, dims);
            gradient_from_slopes(&matrix, along, gradient.of[d], dims);
        }
        strain_traction(&gradient, coefficient_at_face(&stencil, STATE_VISCOSITY), area, traction,
                        dims);
        UNROLL
        for (int d = 0; d < dims; d++) {
            pack_store(out + (EQUATION_MOMENTUM + d) * out_pitch + i, traction[d]);
            reach[d] = pack_dot(area, matrix.row[d], dims);
        }
        const Pack heat =
            scalar_flux(&stencil, EQUATION_ENERGY, STATE_CONDUCTIVITY, reach, across, dims);
        pack_store(out + EQUATION_ENERGY * out_pitch + i,
                   heat + pack_dot(velocity, traction, dims));
        for (int equation = EQUATION_TURBULENCE; equation < equations; equation++)
            pack_store(
                out + equation * out_pitch + i,
                scalar_flux(&stencil, equation, state_unknown(equation) + 1, reach, across, dims));
    }
}

void sweep_viscous_flux(Sweep *sweep, int axis, Row faces)
{
    const int dims = sweep->flow->mesh->dims;
    switch (axis) {
    case 0: FOR_DIMS(dims, viscous_flux, sweep, faces, 0); break;
    case 1: FOR_DIMS(dims, viscous_flux, sweep, faces, 1); break;
    default: viscous_flux(sweep, faces, 2, 3); break;
    }
}
