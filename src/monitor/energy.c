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
                                    (2. / 3) * pack_square(strain_divergence(&gradient, dims)));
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
