#include "burble/monitor/energy.h"

#include "burble/flow/gradient.h"
#include "burble/mesh/metrics.h"

typedef struct {
    Pack energy, enstrophy, dissipation, modeled, volume;
} Sums;

INLINE Pack eddy_viscosity_at(const Flow *flow, const Field *state, Index cell)
{
    if (flow->equations == EQUATION_TURBULENCE) return pack_of(0);
    return pack_load(field_at(state, STATE_VISCOSITY, cell)) -
           gas_viscosity(&flow->gas, pack_load(field_at(state, STATE_ENTHALPY, cell)));
}

/* The work of the stress, over the viscosity, if the velocity varies along one index alone. */
INLINE Pack work_along(const Pack of_index[3], const Pack derivatives[3], int dims)
{
    return pack_dot(of_index, of_index, dims) * pack_dot(derivatives, derivatives, dims) +
           (1. / 3) * pack_square(pack_dot(of_index, derivatives, dims));
}

/* The viscous flux takes its derivatives at the faces, where they resolve short waves better than a
 * cell-centred gradient does. This is the dissipation that the cell-centred gradient misses. */
INLINE Pack work_of_short_waves(const Flow *flow, int piece, Index cell, int dims)
{
    const Field *state = &flow->state[piece];
    const Stencils stencils = stencils_of(flow);
    const Pack weight = pack_of(stencils.slope / 2);
    const IndexGradients matrix = index_gradients_load(
        field_at(&flow->gradient_metrics[piece], GRADIENT_CELL_MATRIX, cell), state->pitch, dims);
    Pack work = pack_of(0);
    UNROLL
    for (int axis = 0; axis < dims; axis++) {
        Pack low[3], own[3], high[3];
        UNROLL
        for (int d = 0; d < dims; d++) {
            Pack line[5];
            UNROLL
            for (int n = 0; n < 5; n++)
                line[n] = pack_load(field_at(state, STATE_VELOCITY + d, cell) +
                                    (n - 2) * state->stride[axis]);
            low[d] = stencil_face_slope(weight, line);
            high[d] = stencil_face_slope(weight, line + 1);
            own[d] = stencil_slope_of(stencils, line[3] - line[1], line[4] - line[0]);
        }
        work += 0.5 * (work_along(matrix.row[axis], low, dims) +
                       work_along(matrix.row[axis], high, dims)) -
                work_along(matrix.row[axis], own, dims);
    }
    return work;
}

INLINE void add_row(Sums *sums, const Flow *flow, int piece, Index first, int dims)
{
    const Piece *own = &flow->mesh->pieces[piece];
    const Field *state = &flow->state[piece];
    for (Index cell = first; cell.i < own->size.i; cell.i += PACK) {
        const Mask real = pack_first(own->size.i - cell.i);
        const Primitive fluid = primitive_load(field_at(state, 0, cell), state->pitch, dims);
        const VelocityGradient gradient = velocity_gradient_at(flow, piece, cell, dims);
        const Pack volume = pack_load(field_at(&own->metrics, METRIC_VOLUME, cell));
        const Pack half_mass = 0.5 * fluid.density * volume;
        const Pack work = volume * (strain_rate_squared(&gradient, dims) -
                                    (2. / 3) * pack_square(strain_divergence(&gradient, dims)) +
                                    work_of_short_waves(flow, piece, cell, dims));
        const Pack viscosity = pack_load(field_at(state, STATE_VISCOSITY, cell));
        sums->energy +=
            pack_where(real, half_mass * pack_dot(fluid.velocity, fluid.velocity, dims));
        sums->enstrophy += pack_where(real, half_mass * strain_vorticity_squared(&gradient, dims));
        sums->dissipation += pack_where(real, viscosity * work);
        sums->modeled += pack_where(real, eddy_viscosity_at(flow, state, cell) * work);
        sums->volume += pack_where(real, volume);
    }
}

KineticEnergy kinetic_energy_integrate(const Mesh *mesh, const Flow *flow)
{
    Sums sums = {0};
    FOR_EACH_ROW (mesh, piece, first)
        FOR_DIMS(mesh->dims, add_row, &sums, flow, piece, first);
    return (KineticEnergy){pack_sum(sums.energy), pack_sum(sums.enstrophy),
                           pack_sum(sums.dissipation), pack_sum(sums.modeled),
                           pack_sum(sums.volume)};
}
