#include "burble/flow/turbulence/turbulence.h"

#include "burble/flow/source/trips.h"
#include "burble/flow/turbulence/hybrid.h"

const Model *model_of(ModelKind kind)
{
    return kind == MODEL_SA ? &sa_model : kind == MODEL_SST ? &sst_model : NULL;
}

void turbulence_attach(Flow *flow, const Case *settings)
{
    const Model *model = flow->model;
    if (!model) return;
    flow->equations += model->equations;
    model->set_stream(flow);
    flow->closure = mesh_create_fields(flow->mesh, model->closure_variables);
    flow->hybrid = hybrid_create(flow);
    flow->trips = trips_create(flow->mesh, settings);
}

void turbulence_release(Flow *flow)
{
    mesh_release_fields(flow->mesh, flow->closure);
    hybrid_release(flow->hybrid, flow->mesh);
    trips_release(flow->trips);
}

void turbulence_start(const Flow *flow, const Case *settings)
{
    if (!flow->model) return;
    for (int piece = 0; piece < flow->mesh->piece_count; piece++)
        FOR_EACH_INDEX (cell, box_of_size(flow->mesh->pieces[piece].size))
            flow->model->start(flow, settings, piece, cell);
}

void flow_set_eddy_viscosity(const Flow *flow, int piece, Index cell, double kinematic,
                             double strain)
{
    if (flow->model) flow->model->set_eddy_viscosity(flow, piece, cell, kinematic, strain);
}

static void leave_closure(const ModelRow *row, ModelTerms *terms)
{
    const Flow *flow = row->flow;
    if (flow->hybrid) hybrid_replace_lengths(flow, row->piece, row->cells, terms);
    if (flow->model->leave_closure) flow->model->leave_closure(row, terms);
}

void turbulence_subtract_sources(Sweep *sweep, Row cells)
{
    const Flow *flow = sweep->flow;
    ModelTerms terms[MAX_MODEL_PACKS];
    for (Index first = cells.first; first.i < cells.count; first.i += MAX_MODEL_CELLS) {
        const ModelRow row = {flow, sweep->piece_index, model_part(first, cells.count),
                              ring_at(&sweep->slopes, first), sweep->pitch};
        flow->model->assess(&row, terms);
        leave_closure(&row, terms);
        flow->model->subtract_sources(sweep, row.cells, terms);
    }
    if (flow->trips) trips_subtract_source(sweep, cells);
}

void model_assess(const Flow *flow, int piece, Row cells, ModelTerms terms[MAX_MODEL_PACKS])
{
    double slopes[3 * (MAX_EQUATIONS - 1) * MAX_MODEL_CELLS];
    const Field *state = &flow->state[piece];
    const Stencils stencils = stencils_of(flow);
    for (int equation = EQUATION_MOMENTUM; equation < flow_viscous_equations(flow); equation++) {
        if (equation == EQUATION_ENERGY) continue;
        const double *values = field_at(state, state_unknown(equation), cells.first);
        for (int axis = 0; axis < flow->mesh->dims; axis++)
            for (int i = 0; i < cells.count; i += PACK)
                pack_store(slopes + slope_variable(equation, axis) * MAX_MODEL_CELLS + i,
                           stencil_slope(stencils, values + i, state->stride[axis]));
    }
    flow->model->assess(&(ModelRow){flow, piece, cells, slopes, MAX_MODEL_CELLS}, terms);
}

void turbulence_keep_positive(const Flow *flow)
{
    if (!flow_has_positive_unknowns(flow)) return;
    FOR_EACH_ROW (flow->mesh, piece, first) {
        for (int equation = EQUATION_TURBULENCE; equation < flow->equations; equation++) {
            double *row = field_at(&flow->state[piece], state_unknown(equation), first);
            for (int i = 0; i < flow->mesh->pieces[piece].size.i; i += PACK)
                pack_store(row + i, pack_max_with(pack_load(row + i), MIN_POSITIVE));
        }
    }
}

void turbulence_end_step(const Flow *flow)
{
    if (flow->hybrid) hybrid_end_step(flow);
    if (flow->trips) trips_end_step(flow);
}

bool turbulence_lags(const Flow *flow)
{
    return flow->model && (flow->hybrid || flow->model->leave_closure);
}

void turbulence_catch_up(const Flow *flow)
{
    ModelTerms terms[MAX_MODEL_PACKS];
    FOR_EACH_ROW (flow->mesh, piece, row) {
        const int count = flow->mesh->pieces[piece].size.i;
        for (Index first = row; first.i < count; first.i += MAX_MODEL_CELLS) {
            const ModelRow part = {flow, piece, .cells = model_part(first, count)};
            model_assess(flow, piece, part.cells, terms);
            leave_closure(&part, terms);
        }
    }
}

TurbulenceMode turbulence_mode(const Flow *flow, int piece, Index cell)
{
    ModelTerms terms[MAX_MODEL_PACKS];
    model_assess(flow, piece, (Row){cell, PACK}, terms);
    return (TurbulenceMode){hybrid_shield_at(flow, piece, cell, terms),
                            hybrid_is_les_at(flow, piece, cell, terms)};
}
