#include "burble/flow/turbulence.h"

#include "burble/flow/gradient.h"
#include "burble/mesh/metrics.h"
#include "burble/physics/hybrid.h"

/* Stands in for the infinite wall distance of a grid without walls. */
#define FAR_FROM_WALLS 1e15

void turbulence_attach(Flow *flow)
{
    if (flow->turbulence.model == MODEL_NONE) return;
    flow->freestream[flow->equations++] = flow->turbulence.nu_tilde_ratio * flow->gas.viscosity;
}

double turbulence_wall_diffusivity(double molecular_viscosity)
{
    return molecular_viscosity * (1 / SA_SIGMA);
}

void turbulence_derive_row(const Flow *flow, int piece, Index first)
{
    const double rans = 1 / flow->turbulence.prandtl_rans, les = 1 / flow->turbulence.prandtl_les;
    const double *les_share = field_at(&flow->closure[piece], CLOSURE_LES_SHARE, first);
    const ptrdiff_t pitch = flow->state[piece].pitch;
    const int count = flow->mesh->pieces[piece].size.i;
    double *row = field_at(&flow->state[piece], 0, first);
    for (int i = 0; i < count; i += PACK) {
        double *cell = row + i;
        const Pack viscosity = pack_load(cell + STATE_MOLECULAR_VISCOSITY * pitch);
        const Pack mu_tilde = pack_load(cell) * pack_load(cell + STATE_TURBULENCE * pitch);
        const Pack chi = mu_tilde / viscosity, eddy = mu_tilde * sa_fv1(chi);
        const Pack conductivity = pack_load(cell + STATE_CONDUCTIVITY * pitch);
        pack_store(cell + STATE_VISCOSITY * pitch, viscosity + eddy);
        pack_store(cell + STATE_CONDUCTIVITY * pitch,
                   conductivity + eddy * (rans + (les - rans) * pack_load(les_share + i)));
        pack_store(cell + (STATE_TURBULENCE + 1) * pitch, viscosity * sa_diffusivity_ratio(chi));
    }
}

INLINE Pack wall_distance_load(const double *distances)
{
    return pack_at_most(pack_load(distances), FAR_FROM_WALLS);
}

Pack turbulence_shield(const Flow *flow, int piece, Index cell, Pack gradient_squared)
{
    const Field *state = &flow->state[piece];
    const Pack viscosity = pack_load(field_at(state, STATE_VISCOSITY, cell)) /
                           pack_load(field_at(state, STATE_DENSITY, cell));
    return hybrid_shield(
        viscosity, gradient_squared,
        wall_distance_load(field_at(&flow->mesh->pieces[piece].wall_distance, 0, cell)));
}

/* What the model needs to know of the gradients. */
typedef struct {
    Pack vorticity_squared, gradient_squared;
    Pack nu_tilde_squared, nu_tilde_dot_density; /* products of gradients */
    Pack nu_tilde_jump;                          /* from cell to cell */
} Invariants;

INLINE void gradient_from_ring(const IndexGradients *matrix, const double *ring, ptrdiff_t pitch,
                               int equation, Pack gradient[3], int dims)
{
    Pack slopes[3];
    UNROLL
    for (int axis = 0; axis < dims; axis++)
        slopes[axis] = pack_load(ring + (3 * (equation - 1) + axis) * pitch);
    gradient_from_slopes(matrix, slopes, gradient, dims);
}

INLINE Invariants invariants_at(const Sweep *sweep, const double *matrices, const double *slopes,
                                const double *density, int dims)
{
    const IndexGradients matrix = index_gradients_load(matrices, sweep->state->pitch, dims);
    VelocityGradient velocity;
    UNROLL
    for (int d = 0; d < dims; d++)
        gradient_from_ring(&matrix, slopes, sweep->pitch, EQUATION_MOMENTUM + d, velocity.of[d],
                           dims);
    Pack of_nu_tilde[3], of_density[3];
    gradient_from_ring(&matrix, slopes, sweep->pitch, EQUATION_TURBULENCE, of_nu_tilde, dims);
    gradient_at_cells(stencils_of(sweep->flow), &matrix, density, sweep->state->stride, of_density,
                      dims);
    Pack jump = pack_of(0);
    UNROLL
    for (int axis = 0; axis < dims; axis++)
        jump += pack_abs(pack_load(slopes + (3 * (EQUATION_TURBULENCE - 1) + axis) * sweep->pitch));
    return (Invariants){
        strain_vorticity_squared(&velocity, dims), strain_gradient_squared(&velocity, dims),
        pack_dot(of_nu_tilde, of_nu_tilde, dims), pack_dot(of_nu_tilde, of_density, dims), jump};
}

/* More than the source's own, for two reasons. The eddy viscosity and the shear are solved apart,
 * and unless nu~ is held back they overshoot each other in the buffer layer. And the explicit c_b2
 * term makes a front of nu~ grow without bound if a step is longer than the front takes to cross a
 * cell. `size` is that of nu~. */
INLINE Pack implicit_stiffness(const SaSource *source, const Invariants *invariants,
                               Pack compensation, Pack size)
{
    return 1.5 * source->stiffness +
           (2 * invariants->nu_tilde_squared + 2 * pack_abs(compensation)) /
               (size + invariants->nu_tilde_jump);
}

INLINE void subtract_sources(const Sweep *sweep, Row cells, int dims)
{
    const TurbulenceSettings model = sweep->flow->turbulence;
    const bool with_stiffness = sweep->request.with_stiffness;
    const double viscosity_scale = sweep->flow->gas.viscosity;
    const ptrdiff_t pitch = sweep->state->pitch;
    const double *state = field_at(sweep->state, 0, cells.first);
    const double *slopes = ring_at(&sweep->slopes, cells.first);
    const double *metrics = field_at(&sweep->piece->metrics, 0, cells.first);
    const double *matrices = field_at(sweep->gradient_metrics, GRADIENT_CELL_MATRIX, cells.first);
    const double *distances = field_at(&sweep->piece->wall_distance, 0, cells.first);
    double *closure = field_at(&sweep->flow->closure[sweep->piece_index], 0, cells.first);
    double *net = ring_at(&sweep->net, cells.first) + EQUATION_TURBULENCE * sweep->pitch;

    for (int i = 0; i < cells.count; i += PACK) {
        const double *cell = state + i;
        const Invariants invariants = invariants_at(sweep, matrices + i, slopes + i, cell, dims);
        const Pack density = pack_load(cell), per_density = 1 / density;
        const Pack nu_tilde = pack_load(cell + STATE_TURBULENCE * pitch);
        const SaDamping damping = sa_damping(
            density * nu_tilde / pack_load(cell + STATE_MOLECULAR_VISCOSITY * pitch), model.ft2);
        const Pack distance = wall_distance_load(distances + i);
        Pack length = distance;
        if (model.hybrid != HYBRID_NONE) {
            const Pack viscosity = pack_load(cell + STATE_VISCOSITY * pitch) * per_density;
            const Pack shield =
                model.hybrid == HYBRID_DDES
                    ? hybrid_shield(viscosity, invariants.gradient_squared, distance)
                    : pack_of(1);
            const Pack filter = model.c_des * pack_load(metrics + METRIC_LONGEST * pitch + i);
            length =
                hybrid_length(distance, model.psi ? filter * hybrid_psi(&damping) : filter, shield);
            pack_store(closure + CLOSURE_LES_SHARE * pitch + i, 1 - length / distance);
        }
        const SaSource source =
            sa_source(nu_tilde, &damping, pack_sqrt(invariants.vorticity_squared), length);
        /* This makes the conservative form equal to the model's incompressible one. */
        const Pack compensation = pack_load(cell + (STATE_TURBULENCE + 1) * pitch) *
                                  pack_square(per_density) * invariants.nu_tilde_dot_density;
        const Pack total =
            density *
            (source.rate + (SA_CB2 / SA_SIGMA) * invariants.nu_tilde_squared - compensation);
        pack_store(net + i,
                   pack_load(net + i) - pack_load(metrics + METRIC_VOLUME * pitch + i) * total);
        if (with_stiffness)
            pack_store(closure + CLOSURE_STIFFNESS * pitch + i,
                       implicit_stiffness(&source, &invariants, compensation,
                                          pack_abs(nu_tilde) + viscosity_scale));
    }
}

void turbulence_subtract_sources(Sweep *sweep, Row cells)
{
    FOR_DIMS(sweep->flow->mesh->dims, subtract_sources, sweep, cells);
}
