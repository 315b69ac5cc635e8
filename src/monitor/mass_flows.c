/* Runs the residual's row kernels on the boundary's faces alone. Mass does not diffuse, so the
 * viscous fluxes stay zero. */
#include "burble/monitor/mass_flows.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/flow/boundary/boundary.h"
#include "burble/flow/motion.h"
#include "burble/flow/residual/sweep.h"

typedef struct {
    const BoundaryColumn *column;
    Index at; /* by the cell whose low face it is */
} OpenFace;

struct MassFlows {
    Sweep sweep;     /* its axes share their rings, which fit the longest row of any piece */
    OpenFace *faces; /* sorted by row */
    int count;
};

/* Faces across i, at the two ends of a row, are not found together. */
static int compare_rows(const OpenFace *a, const OpenFace *b)
{
    if (a->column->piece != b->column->piece) return a->column->piece - b->column->piece;
    if (a->column->axis != b->column->axis) return a->column->axis - b->column->axis;
    if (a->at.j != b->at.j) return a->at.j - b->at.j;
    if (a->at.k != b->at.k) return a->at.k - b->at.k;
    return a->column->axis == 0 ? a->at.i - b->at.i : 0;
}

static int compare_faces(const void *one, const void *other)
{
    const OpenFace *a = one, *b = other;
    const int order = compare_rows(a, b);
    return order ? order : a->at.i - b->at.i;
}

static Ring ring_create(int length, int variables)
{
    const FieldShape shape = {index_of(length + 2 * PACK, 2, 2), .variables = variables};
    return (Ring){field_create(shape), 1, 1};
}

static Sweep sweep_create(const Flow *flow, int length)
{
    const Ring states = ring_create(length, 2 * flow->equations);
    const Ring viscous = ring_create(length, flow->equations);
    const Ring flux = ring_create(length, flow->equations);
    return (Sweep){.flow = flow,
                   .pitch = flux.field.pitch,
                   .reconstructed = {states, states, states},
                   .viscous = {viscous, viscous, viscous},
                   .flux = {flux, flux, flux},
                   .central = ring_create(length, EQUATION_SCALAR)};
}

MassFlows *mass_flows_create(const Flow *flow)
{
    const Mesh *mesh = flow->mesh;
    MassFlows *flows = NEW(MassFlows, 1);
    int length = 0;
    for (size_t c = 0; c < mesh->ghosts->column_count; c++) {
        const BoundaryColumn *column = &mesh->ghosts->columns[c];
        if (boundary_passage(flow, column) != PASSAGE_OPEN || !column_is_own(column, mesh))
            continue;
        APPEND(flows->faces, flows->count, (OpenFace){column, column_face(column)});
        const int cells = mesh->pieces[column->piece].size.i;
        if (cells > length) length = cells;
    }
    if (flows->faces) qsort(flows->faces, (size_t)flows->count, sizeof(OpenFace), compare_faces);
    flows->sweep = sweep_create(flow, length);
    return flows;
}

void mass_flows_release(MassFlows *flows)
{
    if (!flows) return;
    field_release(&flows->sweep.reconstructed[0].field);
    field_release(&flows->sweep.viscous[0].field);
    field_release(&flows->sweep.flux[0].field);
    field_release(&flows->sweep.central.field);
    free(flows->faces);
    free(flows);
}

static void enter_piece(Sweep *sweep, int piece)
{
    const Flow *flow = sweep->flow;
    sweep->piece_index = piece;
    sweep->piece = &flow->mesh->pieces[piece];
    sweep->state = &flow->state[piece];
    sweep->gradient_metrics = &flow->gradient_metrics[piece];
    sweep->grid_speeds = flow->motion ? &flow->motion->grid_speeds[piece] : NULL;
    sweep->lookahead.steps = 0;
}

/* In whole packs, as the residual takes them. */
static void find_fluxes(Sweep *sweep, const OpenFace *first, const OpenFace *last)
{
    const int axis = first->column->axis;
    const Index start = index_moved(first->at, 0, -(first->at.i % PACK));
    const Row faces = {start, last->at.i - start.i + 1};
    enter_piece(sweep, first->column->piece);
    sweep_reconstruct(sweep, axis, (Row){index_moved(start, axis, -1), faces.count + (axis == 0)});
    if (axis != 0) sweep_reconstruct(sweep, axis, faces);
    sweep_total_flux(sweep, axis, faces);
}

void mass_flows_measure(MassFlows *flows, double *of_patch)
{
    Sweep *sweep = &flows->sweep;
    for (int first = 0, end = 0; first < flows->count; first = end) {
        while (end < flows->count && compare_rows(&flows->faces[first], &flows->faces[end]) == 0)
            end++;
        find_fluxes(sweep, &flows->faces[first], &flows->faces[end - 1]);
        for (const OpenFace *face = flows->faces + first; face < flows->faces + end; face++) {
            const BoundaryColumn *column = face->column;
            if (sweep->flow->boundaries[column->patch].condition->on_face)
                sweep_wall_flux(sweep, column);
            of_patch[column->patch] +=
                column->outward * *ring_at(&sweep->flux[column->axis], face->at);
        }
    }
}
