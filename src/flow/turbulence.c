#include "burble/flow/turbulence.h"

#include "burble/flow/gradient.h"
#include "burble/mesh/metrics.h"
#include "burble/physics/hybrid.h"

/* Stands in for the infinite wall distance of a grid without walls. */
#define FAR_FROM_WALLS 1e15

void turbulence_attach(Flow *flow)
{
    if (flow->turbulence.model == MODEL_NONE) return;
    flow->model_unknowns[0] = QUANTITY_NU_TILDE;
    flow->least_sizes[0] = flow->gas.viscosity;
    flow->freestream[flow->equations++] = flow->turbulence.nu_tilde_ratio * flow->gas.viscosity;
}

void flow_set_eddy_viscosity(const Flow *flow, int piece, Index cell, double kinematic,
                             double strain)
{
    (void)strain;
    if (flow->turbulence.model == MODEL_NONE) return;
    const double ratio = kinematic / flow->gas.viscosity;
    double chi = ratio + SA_CV1;
    for (int n = 0; n < 30; n++) /* chi f_v1 = ratio, as a contraction */
        chi = pow(ratio * (chi * chi * chi + SA_CV1 * SA_CV1 * SA_CV1), 0.25);
    *field_at(&flow->state[piece], STATE_TURBULENCE, cell) = chi * flow->gas.viscosity;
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
        const Pack viscosity = pack_load(cell + STATE_VISCOSITY * pitch);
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

/* What the stages below find for a pack of cells. Each stage is a loop of its own, because the
 * processor overlaps the long waits for division of several packs only in a short loop. */
typedef struct {
    Pack vorticity, gradient_squared;
    Pack spreading;    /* |grad nu~|^2 */
    Pack compensation; /* makes the conservative form equal to the model's incompressible one */
    Pack jump;         /* of nu~ from cell to cell */
    Pack viscosity;    /* kinematic: molecular plus eddy */
    SaDamping damping;
    Pack length;
} SourceTerms;

enum { MOST_PACKS = 128 / PACK }; /* taken through the stages together */

INLINE void gradient_from_ring(const IndexGradients *matrix, const double *ring, ptrdiff_t pitch,
                               int equation, Pack gradient[3], Coupling coupling)
{
    Pack slopes[3] = {0};
    UNROLL
    for (int axis = 0; axis < coupling.dims; axis++)
        slopes[axis] = pack_load(ring + slope_variable(equation, axis) * pitch);
    gradient_from_slopes(matrix, slopes, gradient, coupling);
}

INLINE void find_gradients(const Sweep *sweep, Row cells, SourceTerms *restrict terms,
                           Coupling coupling)
{
    const int dims = coupling.dims;
    const Stencils stencils = stencils_of(sweep->flow);
    const Field state = *sweep->state;
    const ptrdiff_t ring_pitch = sweep->pitch;
    const double *cell = field_at(&state, 0, cells.first);
    const double *slopes = ring_at(&sweep->slopes, cells.first);
    const double *matrices = field_at(sweep->gradient_metrics, GRADIENT_CELL_MATRIX, cells.first);
    for (int i = 0; i < cells.count; i += PACK, terms++) {
        const Pack per_density = 1 / pack_load(cell + i);
        const IndexGradients matrix = index_gradients_load(matrices + i, state.pitch, dims);
        VelocityGradient velocity;
        Pack of_nu_tilde[3], of_density[3], jump = pack_of(0);
        UNROLL
        for (int d = 0; d < dims; d++) {
            gradient_from_ring(&matrix, slopes + i, ring_pitch, EQUATION_MOMENTUM + d,
                               velocity.of[d], coupling);
            jump += pack_abs(
                pack_load(slopes + slope_variable(EQUATION_TURBULENCE, d) * ring_pitch + i));
        }
        terms->vorticity = pack_sqrt(strain_vorticity_squared(&velocity, dims));
        terms->gradient_squared = strain_gradient_squared(&velocity, dims);
        gradient_from_ring(&matrix, slopes + i, ring_pitch, EQUATION_TURBULENCE, of_nu_tilde,
                           coupling);
        gradient_at_cells(stencils, &matrix, cell + i, state.stride, of_density, coupling);
        terms->spreading = pack_dot(of_nu_tilde, of_nu_tilde, dims);
        terms->compensation = pack_load(cell + (STATE_TURBULENCE + 1) * state.pitch + i) *
                              pack_square(per_density) * pack_dot(of_nu_tilde, of_density, dims);
        terms->jump = jump;
        terms->viscosity = pack_load(cell + STATE_VISCOSITY * state.pitch + i) * per_density;
    }
}

static void find_damping(const Sweep *sweep, Row cells, SourceTerms *restrict terms)
{
    const double *density = field_at(sweep->state, STATE_DENSITY, cells.first);
    const double *nu_tilde = field_at(sweep->state, STATE_TURBULENCE, cells.first);
    const double *enthalpy = field_at(sweep->state, STATE_ENTHALPY, cells.first);
    const Gas gas = sweep->flow->gas;
    const bool with_ft2 = sweep->flow->turbulence.ft2;
    for (int i = 0; i < cells.count; i += PACK, terms++) {
        const Pack mu_tilde = pack_load(density + i) * pack_load(nu_tilde + i);
        const Pack chi = mu_tilde / gas_viscosity(&gas, pack_load(enthalpy + i));
        terms->damping = sa_damping(chi, with_ft2);
    }
}

/* This is all that a hybrid model changes. */
static void find_lengths(const Sweep *sweep, Row cells, SourceTerms *restrict terms)
{
    const TurbulenceSettings model = sweep->flow->turbulence;
    const double *distances = field_at(&sweep->piece->wall_distance, 0, cells.first);
    const double *longest = field_at(&sweep->piece->metrics, METRIC_LONGEST, cells.first);
    double *les_share =
        field_at(&sweep->flow->closure[sweep->piece_index], CLOSURE_LES_SHARE, cells.first);
    for (int i = 0; i < cells.count; i += PACK, terms++) {
        const Pack distance = terms->length = wall_distance_load(distances + i);
        if (model.hybrid == HYBRID_NONE) continue;
        const Pack filter = model.c_des * pack_load(longest + i) *
                            (model.psi ? hybrid_psi(&terms->damping) : pack_of(1));
        const Pack shield = model.hybrid == HYBRID_DDES
                                ? hybrid_shield(terms->viscosity, terms->gradient_squared, distance)
                                : pack_of(1);
        terms->length = hybrid_length(distance, filter, shield);
        pack_store(les_share + i, 1 - terms->length / distance);
    }
}

/* More than the source's own, for two reasons. The eddy viscosity and the shear are solved apart,
 * and unless nu~ is held back they overshoot each other in the buffer layer. And the explicit terms
 * in grad nu~ make a front grow without bound if a step is longer than it takes to cross a cell.
 * `size` is that of nu~. */
INLINE Pack implicit_stiffness(const SaSource *source, const SourceTerms *terms, Pack size)
{
    return 1.5 * source->stiffness +
           2 * (terms->spreading + pack_abs(terms->compensation)) / (size + terms->jump);
}

static void subtract_sources(const Sweep *sweep, Row cells, const SourceTerms *restrict terms)
{
    const bool with_stiffness = sweep->request.with_stiffness;
    const double least_size = sweep->flow->gas.viscosity;
    const double *density = field_at(sweep->state, STATE_DENSITY, cells.first);
    const double *unknown = field_at(sweep->state, STATE_TURBULENCE, cells.first);
    const double *volume = field_at(&sweep->piece->metrics, METRIC_VOLUME, cells.first);
    double *stiffness =
        field_at(&sweep->flow->closure[sweep->piece_index], CLOSURE_STIFFNESS, cells.first);
    double *net = ring_at(&sweep->net, cells.first) + EQUATION_TURBULENCE * sweep->pitch;
    for (int i = 0; i < cells.count; i += PACK, terms++) {
        const Pack nu_tilde = pack_load(unknown + i);
        const Pack mass = pack_load(density + i) * pack_load(volume + i);
        const SaSource source =
            sa_source(nu_tilde, &terms->damping, terms->vorticity, terms->length);
        const Pack rate =
            source.rate + (SA_CB2 / SA_SIGMA) * terms->spreading - terms->compensation;
        pack_store(net + i, pack_load(net + i) - mass * rate);
        if (with_stiffness)
            pack_store(stiffness + i,
                       implicit_stiffness(&source, terms, pack_abs(nu_tilde) + least_size));
    }
}

void turbulence_subtract_sources(Sweep *sweep, Row cells)
{
    SourceTerms terms[MOST_PACKS];
    for (int done = 0; done < cells.count; done += MOST_PACKS * PACK) {
        const int left = cells.count - done;
        const Row part = {index_moved(cells.first, 0, done),
                          left < MOST_PACKS * PACK ? left : MOST_PACKS * PACK};
        FOR_COUPLING(sweep->flow->mesh, sweep->piece, find_gradients, sweep, part, terms);
        find_damping(sweep, part, terms);
        find_lengths(sweep, part, terms);
        subtract_sources(sweep, part, terms);
    }
}
