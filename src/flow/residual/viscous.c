#include "burble/flow/residual/sweep.h"

#include "burble/flow/gradient.h"
#include "burble/mesh/metrics.h"

void sweep_slopes(Sweep *sweep, int axis, Row cells)
{
    const Stencils stencils = stencils_of(sweep->flow);
    const ptrdiff_t stride = sweep->state->stride[axis];
    const int equations = flow_viscous_equations(sweep->flow);
    for (int equation = EQUATION_MOMENTUM; equation < equations; equation++) {
        if (!equation_is_solved(equation, sweep->flow->mesh->dims)) continue;
        const double *values = field_at(sweep->state, state_diffused(equation), cells.first);
        double *out =
            ring_at(&sweep->slopes, cells.first) + slope_variable(equation, axis) * sweep->pitch;
        for (int i = 0; i < cells.count; i += PACK)
            pack_store(out + i, stencil_slope(stencils, values + i, stride));
    }
}

void sweep_midway(Sweep *sweep, Row faces)
{
    const Stencils stencils = stencils_of(sweep->flow);
    const ptrdiff_t stride = sweep->state->stride[1], pitch = sweep->pitch;
    const double *weights = field_at(sweep->gradient_metrics, gradient_face_weight(1), faces.first);
    const int equations = flow_viscous_equations(sweep->flow);
    for (int equation = EQUATION_MOMENTUM; equation < equations; equation++) {
        if (!equation_is_solved(equation, sweep->flow->mesh->dims)) continue;
        const double *values = field_at(sweep->state, state_diffused(equation), faces.first);
        double *out = ring_at(&sweep->midway, faces.first) + 2 * (equation - 1) * pitch;
        for (int i = 0; i < faces.count; i += PACK) {
            Pack cell[4];
            UNROLL
            for (int n = 0; n < 4; n++)
                cell[n] = pack_load(values + (n - 2) * stride + i);
            pack_store(out + i, stencil_midpoint(stencils, cell));
            pack_store(out + pitch + i, stencil_face_slope(pack_load(weights + i), cell));
        }
    }
}

/* What a pack of faces reads. */
typedef struct {
    const double *state[4], *slopes[4]; /* the four cells in line across the faces */
    const double *midway[5];            /* across j: the five faces in line along k */
    ptrdiff_t state_pitch, ring_pitch;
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

INLINE Pack slopes_from_midway(const FaceStencil *stencil, int equation, Pack slopes[3], int dims)
{
    const ptrdiff_t offset = 2 * (equation - 1) * stencil->ring_pitch;
    const double *const *row = stencil->midway;
    slopes[0] = stencil_slope(stencil->stencils, row[2] + offset, 1);
    slopes[1] = pack_load(row[2] + offset + stencil->ring_pitch);
    if (dims == 3)
        slopes[2] = stencil_slope_of(stencil->stencils,
                                     pack_load(row[3] + offset) - pack_load(row[1] + offset),
                                     pack_load(row[4] + offset) - pack_load(row[0] + offset));
    return pack_load(row[2] + offset);
}

/* Returns an equation's diffused variable at the face, and gives its slopes along each index. */
INLINE Pack slopes_at_face(const FaceStencil *stencil, int equation, int across, Pack slopes[3],
                           int dims)
{
    if (across == 1) return slopes_from_midway(stencil, equation, slopes, dims);
    Pack cell[4];
    UNROLL
    for (int axis = 0; axis < dims; axis++) {
        if (axis == across) continue;
        load_across(stencil->slopes, slope_variable(equation, axis) * stencil->ring_pitch, cell);
        slopes[axis] = stencil_midpoint(stencil->stencils, cell);
    }
    load_across(stencil->state, state_diffused(equation) * stencil->state_pitch, cell);
    slopes[across] = stencil_face_slope(stencil->weight, cell);
    return stencil_midpoint(stencil->stencils, cell);
}

/* `reach` is the area vector dotted with the gradient of each index. */
INLINE Pack scalar_flux(const FaceStencil *stencil, int equation, int coefficient,
                        const Pack reach[3], int across, Coupling coupling)
{
    const int dims = coupling.dims;
    Pack slopes[3] = {0};
    slopes_at_face(stencil, equation, across, slopes, dims);
    return coefficient_at_face(stencil, coefficient) * coupled_dot(coupling, across, reach, slopes);
}

INLINE void viscous_flux(const Sweep *sweep, Row faces, int across, Coupling coupling)
{
    const int dims = coupling.dims;
    FaceStencil stencil = {.state_pitch = sweep->state->pitch,
                           .ring_pitch = sweep->pitch,
                           .stencils = stencils_of(sweep->flow)};
    const double *state = field_at(sweep->state, 0, faces.first), *slopes[4], *midway[5];
    UNROLL
    for (int n = 0; n < 5; n++)
        midway[n] = ring_at(&sweep->midway, index_moved(faces.first, 2, n - 2));
    UNROLL
    for (int n = 0; n < 4; n++)
        slopes[n] = across == 0 ? ring_at(&sweep->slopes, faces.first) + n - 2
                                : ring_at(&sweep->slopes, index_moved(faces.first, across, n - 2));
    const ptrdiff_t pitch = stencil.state_pitch, out_pitch = sweep->pitch;
    const ptrdiff_t stride = across == 0 ? 1 : sweep->state->stride[across];
    const double *areas = sweep_viscous_areas(sweep, across, faces.first);
    const double *matrices =
        field_at(sweep->gradient_metrics, gradient_face_matrix(across), faces.first);
    double *out = ring_at(&sweep->viscous[across], faces.first);
    const bool has_nu_tilde = flow_viscous_equations(sweep->flow) > EQUATION_TURBULENCE;

    for (int i = 0; i < faces.count; i += PACK) {
        UNROLL
        for (int n = 0; n < 4; n++) {
            stencil.state[n] = state + (n - 2) * stride + i;
            stencil.slopes[n] = slopes[n] + i;
        }
        UNROLL
        for (int n = 0; n < 5; n++)
            stencil.midway[n] = midway[n] + i;
        stencil.weight = pack_load(matrices + GRADIENT_MATRIX_SIZE * pitch + i);
        const IndexGradients matrix = index_gradients_load(matrices + i, pitch, dims);
        Pack area[3], reach[3], velocity[3], traction[3];
        VelocityGradient gradient;
        UNROLL
        for (int d = 0; d < dims; d++) {
            Pack along[3] = {0};
            area[d] = pack_load(areas + d * pitch + i);
            velocity[d] = slopes_at_face(&stencil, EQUATION_MOMENTUM + d, across, along, dims);
            gradient_from_slopes(&matrix, along, gradient.of[d], coupling);
        }
        const Pack viscosity = coefficient_at_face(&stencil, STATE_VISCOSITY);
        UNROLL
        for (int d = 0; d < dims; d++) {
            Pack stress[3] = {0};
            strain_stress_row(&gradient, d, stress, dims);
            traction[d] = viscosity * coupled_dot(coupling, across, area, stress);
            pack_store(out + (EQUATION_MOMENTUM + d) * out_pitch + i, traction[d]);
            reach[d] = coupled_dot(coupling, across, area, matrix.row[d]);
        }
        const Pack heat =
            scalar_flux(&stencil, EQUATION_ENERGY, STATE_CONDUCTIVITY, reach, across, coupling);
        pack_store(out + EQUATION_ENERGY * out_pitch + i,
                   heat + pack_dot(velocity, traction, dims));
        if (has_nu_tilde)
            pack_store(out + EQUATION_TURBULENCE * out_pitch + i,
                       scalar_flux(&stencil, EQUATION_TURBULENCE,
                                   state_diffusivity(EQUATION_TURBULENCE), reach, across,
                                   coupling));
    }
}

void sweep_viscous_flux(Sweep *sweep, int axis, Row faces)
{
    const Mesh *mesh = sweep->flow->mesh;
    switch (axis) {
    case 0: FOR_COUPLING(mesh, sweep->piece, viscous_flux, sweep, faces, 0); break;
    case 1: FOR_COUPLING(mesh, sweep->piece, viscous_flux, sweep, faces, 1); break;
    default: FOR_COUPLING(mesh, sweep->piece, viscous_flux, sweep, faces, 2); break;
    }
}
