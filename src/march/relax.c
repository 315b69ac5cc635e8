#include "burble/march/relax.h"

#include "burble/flow/residual/residual.h"
#include "burble/march/cell_rates.h"
#include "burble/march/limits.h"
#include "burble/mesh/metrics.h"

enum { MAX_STEPS = 1000 };
#define SETTLED 5e-4 /* the mean change of a step, over the mean value */

typedef struct {
    const Flow *flow;
    Field *next; /* the model's unknowns after the step */
} Relaxation;

static void find_correction(void *context, const ResidualRow *row)
{
    const Relaxation *relaxation = context;
    const Flow *flow = relaxation->flow;
    const Piece *piece = &flow->mesh->pieces[row->piece];
    const Field *state = &flow->state[row->piece];
    for (Index cell = row->first; cell.i < piece->size.i; cell.i += PACK) {
        const CellRates rates = cell_rates(flow, row->piece, cell);
        const Pack resistance = (rates.convection + 3 * rates.diffusion + rates.source) *
                                pack_load(field_at(state, STATE_DENSITY, cell)) *
                                pack_load(field_at(&piece->metrics, METRIC_VOLUME, cell));
        for (int e = EQUATION_SCALAR; e < flow->equations; e++) {
            const Pack value = pack_load(field_at(state, state_unknown(e), cell));
            /* Less its share of the mass residual, which a frozen fluid does not remove. */
            const Pack residual = pack_load(row->values + e * row->pitch + cell.i) -
                                  value * pack_load(row->values + cell.i);
            pack_store(field_at(&relaxation->next[row->piece], e - EQUATION_SCALAR, cell),
                       scalar_corrected(scalar_bounds(flow, e), value, -residual / resistance));
        }
    }
}

/* Returns the mean size of the change over that of the value. */
static double add_correction(const Relaxation *relaxation, int equation)
{
    const Flow *flow = relaxation->flow;
    double sums[2] = {0, 0};
    FOR_EACH_ROW (flow->mesh, piece, first) {
        Real *values = field_at(&flow->state[piece], state_unknown(equation), first);
        const Real *next = field_at(&relaxation->next[piece], equation - EQUATION_SCALAR, first);
        for (int i = 0; i < flow->mesh->pieces[piece].size.i; i++) {
            sums[0] += fabs(next[i] - values[i]);
            values[i] = next[i];
            sums[1] += fabs(values[i]);
        }
    }
    comm_sum(flow->mesh->comm, sums, 2);
    return sums[0] > 0 ? sums[0] / sums[1] : 0;
}

int relax_turbulence(Flow *flow)
{
    if (flow->equations == EQUATION_SCALAR) return 0;
    Relaxation relaxation = {flow,
                             mesh_create_fields(flow->mesh, flow->equations - EQUATION_SCALAR)};
    const ResidualRequest request = {.fallback_level = FALLBACK_FIRST_ORDER,
                                     .with_source_diagonal = true,
                                     .consume = find_correction,
                                     .context = &relaxation};
    Residual *residual = residual_create(flow);
    int steps = 0;
    for (double correction = INFINITY; correction > SETTLED && steps < MAX_STEPS; steps++) {
        residual_evaluate(residual, request);
        correction = 0;
        for (int equation = EQUATION_SCALAR; equation < flow->equations; equation++)
            correction = fmax(correction, add_correction(&relaxation, equation));
        flow_refresh(flow);
    }
    residual_release(residual);
    mesh_release_fields(flow->mesh, relaxation.next);
    return steps;
}
