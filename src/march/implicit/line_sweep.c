/* One symmetric Gauss-Seidel sweep over a piece's batches of lines. */
#include "burble/march/implicit/line_system.h"

#include <string.h>

/* A cell and the neighbour beyond one of its faces. */
typedef struct {
    const Lanes *own_state, *state, *correction;
    int shift; /* of the neighbour's lanes */
    const LinearFace *face;
    float side; /* +1 if the neighbour is on the low side */
} Neighbour;

/* sum += what the neighbour's correction sends into the cell */
INLINE void add_inflow(LinearGas gas, Neighbour from, Lanes sum[MAX_UNKNOWNS], int scalar_count,
                       int dims)
{
    const LinearState state = face_state(from.own_state, from.state, from.shift, dims);
    const SplitJacobian sent = split_jacobian(gas, &state, from.face, from.side, dims);
    Lanes correction[BLOCK];
    UNROLL
    for (int n = 0; n < dims + 2; n++)
        correction[n] = lanes_shifted(from.correction + n, from.shift);
    split_jacobian_apply(&sent, correction, sum, dims);
    UNROLL
    for (int t = 0; t < scalar_count; t++) {
        const Lanes diffusivity =
            mean_of(from.own_state, from.state, from.shift, diffusivity_slot(t, dims));
        sum[dims + 2 + t] += scalar_coupling(&sent, &state, from.face, diffusivity) *
                             lanes_shifted(from.correction + dims + 2 + t, from.shift);
    }
}

INLINE void apply_inverse(const Lanes *factors, const Lanes *sum, Lanes *product, int scalar_count,
                          int dims)
{
    const int size = dims + 2;
    matrix_times(factors, sum, product, dims);
    UNROLL
    for (int t = 0; t < scalar_count; t++)
        product[size + t] = factors[size * size + t] * sum[size + t];
}

/* Adds the inflow from one link's lines to a batch's right-hand side. */
INLINE void add_link(const LineSystem *system, int batch, const Link *link, Lanes *rhs,
                     int scalar_count, int dims)
{
    const int unknowns = dims + 2 + scalar_count, state_size = diffusivity_slot(scalar_count, dims);
    const LinearGas gas = system->gas;
    const LaneMask lanes = link->lanes;
    Neighbour from = {.own_state = batch_part(system, system->state, batch, state_size),
                      .state = batch_part(system, system->state, link->batch, state_size),
                      .correction = batch_part(system, system->correction, link->batch, unknowns),
                      .shift = link->shift,
                      .face = batch_geometry(system, batch)->faces[link->face],
                      .side = (float)-face_outward(link->face)};
    for (int i = system->length; i > 0; i--) {
        Lanes sum[MAX_UNKNOWNS] = {0};
        add_inflow(gas, from, sum, scalar_count, dims);
        UNROLL
        for (int n = 0; n < unknowns; n++)
            rhs[n] += lanes_where(lanes, sum[n]);
        rhs += unknowns;
        from.own_state += state_size;
        from.state += state_size;
        from.correction += unknowns;
        from.face++;
    }
}

/* The block Thomas algorithm. On its way back it fetches the `next` batch's factors. */
INLINE void solve_lines(const LineSystem *system, int batch, int next, const Lanes *rhs,
                        Lanes *correction, int scalar_count, int dims)
{
    const int unknowns = dims + 2 + scalar_count, state_size = diffusivity_slot(scalar_count, dims);
    const int factor_size = (dims + 2) * (dims + 2) + scalar_count, length = system->length;
    const LinearGas gas = system->gas;
    const Lanes *state = batch_part(system, system->state, batch, state_size);
    const Lanes *factors = batch_part(system, system->factors, batch, factor_size);
    const LinearFace *faces = batch_geometry(system, batch)->faces[FACE_IMIN];

    const bool has_next = next >= 0 && next < system->batches.count;
    const Lanes *upcoming =
        has_next ? batch_part(system, system->factors, next, factor_size) : factors;

    Lanes last[MAX_UNKNOWNS] = {0};
    for (int i = 0; i < length; i++) {
        Lanes sum[MAX_UNKNOWNS];
        UNROLL
        for (int n = 0; n < unknowns; n++)
            sum[n] = rhs[i * unknowns + n];
        const Lanes *own = state + i * state_size;
        if (i > 0)
            add_inflow(gas, (Neighbour){own, own - state_size, last, 0, &faces[i], 1}, sum,
                       scalar_count, dims);
        apply_inverse(factors + i * factor_size, sum, last, scalar_count, dims);
        UNROLL
        for (int n = 0; n < unknowns; n++)
            correction[i * unknowns + n] = last[n];
    }
    for (int i = length - 2; i >= 0; i--) {
        prefetch(upcoming, factor_size * (long)sizeof(Lanes));
        upcoming += factor_size;
        Lanes sum[MAX_UNKNOWNS] = {0};
        const Lanes *own = state + i * state_size;
        add_inflow(gas, (Neighbour){own, own + state_size, last, 0, &faces[i + 1], -1}, sum,
                   scalar_count, dims);
        apply_inverse(factors + i * factor_size, sum, last, scalar_count, dims);
        UNROLL
        for (int n = 0; n < unknowns; n++)
            last[n] = correction[i * unknowns + n] += last[n];
    }
}

static void solve_batch(const LineSystem *system, int batch, int next, const Lanes *rhs,
                        Lanes *correction)
{
    FOR_SYSTEM(system, solve_lines, batch, next, rhs, correction);
}

/* The forward sweep keeps what it adds to a right-hand side, so that the backward sweep needs only
 * the remaining links. */
static void relax_batch(const LineSystem *system, int batch, bool forward)
{
    const Batch *own = &system->batches.batches[batch];
    Lanes *rows = batch_part(system, system->rows, batch, system->unknowns);
    Lanes *correction = batch_part(system, system->correction, batch, system->unknowns);
    if (forward) line_system_pack(system, correction, system->unknowns, rows);
    for (const Link *link = own->links; link < own->links + own->link_count; link++)
        if ((link->batch < batch) == forward) FOR_SYSTEM(system, add_link, batch, link, rows);
    solve_batch(system, batch, forward ? batch + 1 : batch - 1, rows, correction);
    if (!forward) line_system_unpack(system, correction, system->unknowns, rows);
}

void line_system_solve(const LineSystem *system)
{
    for (int batch = 0; batch < system->batches.count; batch++)
        relax_batch(system, batch, true);
    for (int batch = system->batches.count - 1; batch >= 0; batch--)
        relax_batch(system, batch, false);
}

/* As in the factors, an end face has the state of its own cell. */
INLINE void add_ends(const LineSystem *system, int batch, const LineEnds *beyond, Lanes *rhs,
                     int scalar_count, int dims)
{
    for (int end = 0; end < 2; end++) {
        const int i = end * (system->length - 1);
        const Lanes *own =
            batch_part(system, system->state, batch, system->state_size) + i * system->state_size;
        const LinearFace *face = &batch_geometry(system, batch)->faces[end][i];
        const Neighbour from = {own, own, beyond->correction[end], 0, face, end ? -1.F : 1.F};
        add_inflow(system->gas, from, rhs + i * system->unknowns, scalar_count, dims);
    }
}

const Lanes *line_system_respond(const LineSystem *system, int batch, const LineEnds *beyond)
{
    Lanes *line =
        memset(system->scratch, 0, (size_t)(system->length * system->unknowns) * sizeof(Lanes));
    FOR_SYSTEM(system, add_ends, batch, beyond, line);
    solve_batch(system, batch, batch, line, line);
    return line;
}

void line_system_add_response(const LineSystem *system, int batch, const LineEnds *beyond)
{
    const Lanes *response = line_system_respond(system, batch, beyond);
    Lanes *correction = batch_part(system, system->correction, batch, system->unknowns);
    for (int n = 0; n < system->length * system->unknowns; n++)
        correction[n] += response[n];
    line_system_unpack(system, correction, system->unknowns,
                       batch_part(system, system->rows, batch, system->unknowns));
}
