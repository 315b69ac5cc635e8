#include "burble/flow/residual/sweep.h"

#include "burble/physics/weno.h"

/* One unknown of a row of cells, and where its reconstructed states go. */
typedef struct {
    const Real *cells;
    ptrdiff_t stride;
    Real *low, *high;
    int count;
} ReconstructionRow;

/* WENO's epsilon suits variables of order one. For others, `min_scale` is positive, and epsilon
 * is taken relative to the cell's own value but to no less than that. A positive unknown's
 * reconstructed states lie between zero and twice the cell's value, so that a cell never sends out
 * more than it has. */
INLINE void reconstruct_weno(ReconstructionRow row, Real epsilon, Real min_scale, bool is_positive)
{
    for (int i = 0; i < row.count; i += PACK) {
        Pack cell[5];
        UNROLL
        for (int n = 0; n < 5; n++)
            cell[n] = pack_load(row.cells + (n - 2) * row.stride + i);
        const Pack scale =
            min_scale > 0 ? pack_square(cell[2]) + min_scale * min_scale : pack_of(1);
        Reconstructed reconstructed = weno_reconstruct(cell, epsilon * scale);
        if (is_positive) {
            reconstructed.low = pack_min(pack_max_with(reconstructed.low, 0), 2 * cell[2]);
            reconstructed.high = pack_min(pack_max_with(reconstructed.high, 0), 2 * cell[2]);
        }
        pack_store(row.low + i, reconstructed.low);
        pack_store(row.high + i, reconstructed.high);
    }
}

static void reconstruct_scalar(ReconstructionRow row, Real epsilon, const Scalar *scalar)
{
    if (scalar_is_positive(scalar))
        reconstruct_weno(row, epsilon, scalar->scale, true);
    else
        reconstruct_weno(row, epsilon, scalar->scale, false);
}

static void reconstruct_constant(ReconstructionRow row)
{
    for (int i = 0; i < row.count; i += PACK) {
        const Pack cell = pack_load(row.cells + i);
        pack_store(row.low + i, cell);
        pack_store(row.high + i, cell);
    }
}

void sweep_reconstruct(Sweep *sweep, int axis, Row cells)
{
    const Flow *flow = sweep->flow;
    const Real epsilon = flow->scheme.weno_epsilon;
    Real *reconstructed = ring_at(&sweep->reconstructed[axis], cells.first);
    const bool is_steady = flow->is_steady && sweep->request.fallback_level != FALLBACK_FIRST_ORDER;
    if (is_steady) sweep_reconstruct_steady(sweep, axis, cells);
    for (int equation = is_steady ? EQUATION_SCALAR : 0; equation < flow->equations; equation++) {
        if (!equation_is_solved(equation, flow->mesh->dims)) continue;
        lookahead_step(&sweep->lookahead);
        const ReconstructionRow row = {
            field_at(sweep->state, state_unknown(equation), cells.first),
            sweep->state->stride[axis], reconstructed + 2 * equation * sweep->pitch,
            reconstructed + (2 * equation + 1) * sweep->pitch, cells.count};
        const bool is_turbulence = equation >= EQUATION_SCALAR;
        if (sweep->request.fallback_level == FALLBACK_FIRST_ORDER ||
            (is_turbulence && flow->scheme.turbulence_order == 1))
            reconstruct_constant(row);
        else if (!is_turbulence)
            reconstruct_weno(row, epsilon, 0, false);
        else
            reconstruct_scalar(row, epsilon, flow_scalar(flow, equation));
    }
}
