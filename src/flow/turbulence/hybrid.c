/* A hybrid model's fields, and the two things that it finds once a step because they need the
 * neighbours' gradients: the shear-layer-adapted size, and Deck and Renard's shield. */
#include "burble/flow/turbulence/hybrid.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/flow/cell_shape.h"
#include "burble/physics/deck_renard.h"
#include "burble/physics/shear_layer.h"

static bool adapts_size(const TurbulenceSettings *settings)
{
    return settings->length_scale == LENGTH_SHEAR_LAYER;
}

static bool shields_twice(const TurbulenceSettings *settings)
{
    return settings->shielding == SHIELDING_DECK_RENARD;
}

int hybrid_cell_variables(const TurbulenceSettings *settings)
{
    if (settings->hybrid == HYBRID_NONE) return 0;
    if (settings->hybrid == HYBRID_IDDES) return HYBRID_WALL_SIZE + adapts_size(settings);
    return HYBRID_FACTOR + shields_twice(settings);
}

int hybrid_around_variables(const TurbulenceSettings *settings)
{
    if (shields_twice(settings)) return AROUND_VISCOSITY + 1;
    return adapts_size(settings) ? AROUND_TILTING + 1 : 0;
}

Hybrid *hybrid_create(const Flow *flow)
{
    const Mesh *mesh = flow->mesh;
    const TurbulenceSettings *settings = &flow->turbulence;
    if (settings->hybrid == HYBRID_NONE) return NULL;
    const int around = hybrid_around_variables(settings);
    Hybrid *hybrid = NEW(Hybrid, 1);
    *hybrid = (Hybrid){NEW(Field, mesh->piece_count), around_create(mesh, around ? around : 1)};
    for (int p = 0; p < mesh->piece_count; p++) {
        const Piece *piece = &mesh->pieces[p];
        const bool is_uniform =
            !around && piece_is_uniform_in_k(piece) && piece->wall_distance.stride[2] == 0;
        hybrid->cells[p] = field_create((FieldShape){
            piece->size, .variables = hybrid_cell_variables(settings), .uniform_in_k = is_uniform});
        hybrid_measure_cells(flow, hybrid, p);
    }
    if (around) return hybrid;
    mesh_release_fields(mesh, hybrid->around);
    hybrid->around = NULL;
    return hybrid;
}

void hybrid_release(Hybrid *hybrid, const Mesh *mesh)
{
    if (!hybrid) return;
    mesh_release_fields(mesh, hybrid->cells);
    mesh_release_fields(mesh, hybrid->around);
    free(hybrid);
}

typedef void (*PackVisitor)(const Flow *flow, int piece, Index cell, const ModelTerms *terms);

static void visit_packs(const Flow *flow, PackVisitor visit)
{
    ModelTerms terms[MAX_MODEL_PACKS];
    FOR_EACH_ROW (flow->mesh, piece, row) {
        const int count = flow->mesh->pieces[piece].size.i;
        for (Index first = row; first.i < count; first.i += MAX_MODEL_CELLS) {
            const Row part = model_part(first, count);
            model_assess(flow, piece, part, terms);
            for (int i = 0; i < part.count; i += PACK)
                visit(flow, piece, index_moved(first, 0, i), &terms[i / PACK]);
        }
    }
}

/* The size is left as the width, for adapt_size to finish. */
INLINE void measure_vortices(const Flow *flow, int p, Index cell, const ModelTerms *terms, int dims)
{
    const Piece *piece = &flow->mesh->pieces[p];
    const VelocityGradient gradient = velocity_gradient_at(flow, p, cell, dims);
    const Pack vorticity[3] = {strain_curl(&gradient, 0), strain_curl(&gradient, 1),
                               strain_curl(&gradient, 2)};
    Pack edges[3][3];
    cell_edges(piece, cell, edges, dims);
    pack_store(field_at(&flow->hybrid->cells[p], HYBRID_SIZE, cell),
               shear_layer_width(edges, vorticity,
                                 pack_load(field_at(&piece->metrics, METRIC_LONGEST, cell))));
    pack_store(field_at(&flow->hybrid->around[p], AROUND_TILTING, cell),
               shear_layer_tilting(&gradient, vorticity, terms->eddy / terms->molecular));
}

static void tell_neighbors(const Flow *flow, int piece, Index cell, const ModelTerms *terms)
{
    const Field *around = &flow->hybrid->around[piece];
    if (adapts_size(&flow->turbulence))
        FOR_DIMS(flow->mesh->dims, measure_vortices, flow, piece, cell, terms);
    if (!shields_twice(&flow->turbulence)) return;
    const Pack viscosity = flow->turbulence.model == MODEL_SA
                               ? pack_load(field_at(&flow->state[piece], STATE_SCALAR, cell))
                               : terms->eddy;
    pack_store(field_at(around, AROUND_VORTICITY, cell), terms->vorticity);
    pack_store(field_at(around, AROUND_VISCOSITY, cell), pack_max_with(viscosity, 0));
}

INLINE void find_factor(const Flow *flow, int piece, Index cell, const ModelTerms *terms, int dims)
{
    const Field *around = &flow->hybrid->around[piece];
    const IndexGradients matrix = index_gradients_load(
        field_at(&flow->gradient_metrics[piece], GRADIENT_CELL_MATRIX, cell), around->pitch, dims);
    const int variables[3] = {AROUND_DISTANCE, AROUND_VISCOSITY, AROUND_VORTICITY};
    Pack gradients[3][3];
    UNROLL
    for (int n = 0; n < 3; n++)
        narrow_gradient_at_cells(&matrix, field_at(around, variables[n], cell), around->stride,
                                 gradients[n], (Coupling){dims, false});
    const Pack *normal = gradients[0];
    const Pack to_unit = 1 / pack_sqrt(pack_max_with(pack_dot(normal, normal, dims), 1e-12));
    const Pack distance = pack_load(field_at(around, AROUND_DISTANCE, cell));
    const DeckRenardPoint point = {
        .viscosity = pack_load(field_at(around, AROUND_VISCOSITY, cell)),
        .viscosity_derivative = to_unit * pack_dot(normal, gradients[1], dims),
        .vorticity_derivative = to_unit * pack_dot(normal, gradients[2], dims),
        .gradient = hybrid_gradient(terms->gradient_squared),
        .distance = distance,
        .r_d = (terms->eddy + terms->molecular) /
               hybrid_log_viscosity(terms->gradient_squared, distance)};
    pack_store(field_at(&flow->hybrid->cells[piece], HYBRID_FACTOR, cell),
               deck_renard_factor(flow->model->hybrid.c_d, &point));
}

static void adapt_size(const Flow *flow, int piece, Index cell, const ModelTerms *terms)
{
    const Field *around = &flow->hybrid->around[piece], *cells = &flow->hybrid->cells[piece];
    const Real *tilting = field_at(around, AROUND_TILTING, cell);
    const int dims = flow->mesh->dims;
    Pack sum = pack_load(tilting);
    for (int axis = 0; axis < dims; axis++)
        sum +=
            pack_load(tilting - around->stride[axis]) + pack_load(tilting + around->stride[axis]);
    Pack size =
        pack_load(field_at(cells, HYBRID_SIZE, cell)) *
        shear_layer_factor(sum / (Real)(2 * dims + 1), hybrid_shield_at(flow, piece, cell, terms));
    if (flow->turbulence.hybrid == HYBRID_IDDES)
        size = pack_min(size, pack_load(field_at(cells, HYBRID_WALL_SIZE, cell)));
    pack_store(field_at(cells, HYBRID_SIZE, cell), size);
}

static void heed_neighbors(const Flow *flow, int piece, Index cell, const ModelTerms *terms)
{
    if (shields_twice(&flow->turbulence))
        FOR_DIMS(flow->mesh->dims, find_factor, flow, piece, cell, terms);
    if (adapts_size(&flow->turbulence)) adapt_size(flow, piece, cell, terms);
}

void hybrid_end_step(const Flow *flow)
{
    if (!flow->hybrid->around) return;
    visit_packs(flow, tell_neighbors);
    around_share(flow->mesh, flow->hybrid->around);
    visit_packs(flow, heed_neighbors);
}
