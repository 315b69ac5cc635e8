/* The length of each hybrid model, on rows of cells. */
#include "burble/flow/turbulence/hybrid.h"

/* Where the inputs of a row are found. */
typedef struct {
    HybridConstants constants;
    bool has_factor;
    const Real *distances, *cells;
    ptrdiff_t pitch;
} HybridRow;

INLINE HybridRow hybrid_row(const Flow *flow, int piece, Index first)
{
    const Field *distances = &flow->mesh->pieces[piece].wall_distance;
    return (HybridRow){.constants = flow->model->hybrid,
                       .has_factor = flow->turbulence.shielding == SHIELDING_DECK_RENARD,
                       .distances = field_at(distances, 0, first),
                       .cells = field_at(&flow->hybrid->cells[piece], 0, first),
                       .pitch = distances->pitch};
}

INLINE Pack log_viscosity(const HybridRow *row, int i, const ModelTerms *terms)
{
    return hybrid_log_viscosity(terms->gradient_squared, wall_distance_load(row->distances + i));
}

INLINE Pack les_length(const HybridRow *row, int i, const ModelTerms *terms)
{
    return terms->c_des * terms->psi * pack_load(row->cells + HYBRID_SIZE * row->pitch + i);
}

INLINE Pack f_d_of(const HybridRow *row, int i, const ModelTerms *terms)
{
    return hybrid_shield(row->constants.c_d,
                         (terms->eddy + terms->molecular) / log_viscosity(row, i, terms));
}

INLINE Pack ddes_shield(const HybridRow *row, int i, const ModelTerms *terms)
{
    const Pack f_d = f_d_of(row, i, terms);
    return row->has_factor ? f_d * pack_load(row->cells + HYBRID_FACTOR * row->pitch + i) : f_d;
}

INLINE IddesLayer layer_load(const HybridRow *row, int i)
{
    return (IddesLayer){pack_load(row->cells + HYBRID_F_B * row->pitch + i),
                        pack_load(row->cells + HYBRID_EXCESS * row->pitch + i)};
}

INLINE Pack improved_length(const HybridRow *row, int i, const ModelTerms *terms)
{
    const IddesLayer layer = layer_load(row, i);
    const Pack per_viscosity = 1 / log_viscosity(row, i, terms), r_dt = terms->eddy * per_viscosity;
    Pack elevation = pack_of(0);
    if (pack_any(layer.excess > 0))
        elevation = terms->psi *
                    iddes_elevation(row->constants, layer, r_dt, terms->molecular * per_viscosity);
    return iddes_length(terms->length, les_length(row, i, terms),
                        iddes_shield(row->constants, layer, r_dt), elevation);
}

INLINE void replace_lengths(const Flow *flow, int piece, Row cells, ModelTerms *restrict terms,
                            HybridKind kind)
{
    const HybridRow row = hybrid_row(flow, piece, cells.first);
    Real *les_share = field_at(&flow->closure[piece], CLOSURE_LES_SHARE, cells.first);
    for (int i = 0; i < cells.count; i += PACK, terms++) {
        const Pack length =
            kind == HYBRID_IDDES
                ? improved_length(&row, i, terms)
                : hybrid_length(terms->length, les_length(&row, i, terms),
                                kind == HYBRID_DDES ? ddes_shield(&row, i, terms) : pack_of(1));
        pack_store(les_share + i, pack_max_with(1 - length / terms->length, 0));
        terms->length = length;
    }
}

void hybrid_replace_lengths(const Flow *flow, int piece, Row cells, ModelTerms *terms)
{
    switch (flow->turbulence.hybrid) {
    case HYBRID_IDDES: replace_lengths(flow, piece, cells, terms, HYBRID_IDDES); break;
    case HYBRID_DDES: replace_lengths(flow, piece, cells, terms, HYBRID_DDES); break;
    default: replace_lengths(flow, piece, cells, terms, HYBRID_DES); break;
    }
}

Pack hybrid_shield_at(const Flow *flow, int piece, Index cell, const ModelTerms *terms)
{
    if (!flow->hybrid) {
        const Real *distances = field_at(&flow->mesh->pieces[piece].wall_distance, 0, cell);
        return f_d_of(&(HybridRow){flow->model->hybrid, .distances = distances}, 0, terms);
    }
    const HybridRow row = hybrid_row(flow, piece, cell);
    if (flow->turbulence.hybrid != HYBRID_IDDES) return ddes_shield(&row, 0, terms);
    return iddes_shield(row.constants, layer_load(&row, 0),
                        terms->eddy / log_viscosity(&row, 0, terms));
}

Mask hybrid_is_les_at(const Flow *flow, int piece, Index cell, const ModelTerms *terms)
{
    if (!flow->hybrid) return (Mask){0};
    const HybridRow row = hybrid_row(flow, piece, cell);
    const Mask is_shorter = les_length(&row, 0, terms) < terms->length;
    if (flow->turbulence.hybrid == HYBRID_DES) return is_shorter;
    const Mask is_open = hybrid_shield_at(flow, piece, cell, terms) > 0.5;
    return flow->turbulence.hybrid == HYBRID_IDDES ? is_open : is_open & is_shorter;
}
