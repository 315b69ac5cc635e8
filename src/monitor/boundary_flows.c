#include "burble/monitor/boundary_flows.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/flow/boundary/boundary.h"
#include "burble/flow/motion.h"
#include "burble/flow/refresh.h"
#include "burble/flow/residual/residual.h"

typedef struct {
    const Flow *flow;
    Residual *residual;
    BoundaryFlows flows; /* its faces are sorted by row */
} Collector;

static int compare_rows(int piece, Index cell, const BoundaryColumn *other)
{
    if (piece != other->piece) return piece - other->piece;
    return cell.j != other->inside.j ? cell.j - other->inside.j : cell.k - other->inside.k;
}

static int compare_faces(const void *one, const void *other)
{
    const BoundaryColumn *a = ((const FaceFlow *)one)->column;
    const BoundaryColumn *b = ((const FaceFlow *)other)->column;
    const int order = compare_rows(a->piece, a->inside, b);
    return order ? order : (a > b) - (a < b);
}

static FaceFlow face_of_column(const Flow *flow, const BoundaryColumn *column)
{
    const Field *metrics = &flow->mesh->pieces[column->piece].metrics;
    const Index at = column_face(column);
    const Vec3 area = metric_vector(metrics, metric_area(column->axis), at);
    FaceFlow face = {column, boundary_passage(flow, column) == PASSAGE_OPEN, .wall = -1,
                     .area = vec3_scale(column->outward, area)};
    if (flow->motion)
        face.swept = -column->outward *
                     *field_at(&flow->motion->grid_speeds[column->piece], column->axis, at);
    return face;
}

static BoundaryFlows list_faces(const Flow *flow)
{
    const Ghosts *ghosts = flow->mesh->ghosts;
    BoundaryFlows flows = {.faces = NEW(FaceFlow, ghosts->column_count)};
    for (size_t c = 0; c < ghosts->column_count; c++)
        if (column_is_own(&ghosts->columns[c], flow->mesh))
            flows.faces[c] = face_of_column(flow, &ghosts->columns[c]);
    for (int f = 0; f < flow->mesh->wall_face_count; f++)
        flows.faces[flow->mesh->wall_faces[f].column].wall = f;
    for (size_t c = 0; c < ghosts->column_count; c++)
        if (flows.faces[c].column) flows.faces[flows.count++] = flows.faces[c];
    qsort(flows.faces, (size_t)flows.count, sizeof *flows.faces, compare_faces);
    return flows;
}

/* The first face that is not in an earlier row. */
static FaceFlow *first_in_row(const BoundaryFlows *flows, const ResidualRow *row)
{
    int low = 0, high = flows->count;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (compare_rows(row->piece, row->first, flows->faces[middle].column) > 0)
            low = middle + 1;
        else
            high = middle;
    }
    return flows->faces + low;
}

static void collect_row(void *context, const ResidualRow *row)
{
    Collector *collector = context;
    BoundaryFlows *flows = &collector->flows;
    const Mesh *mesh = collector->flow->mesh;
    FaceFlow *first = first_in_row(flows, row), *end = first;
    while (end < flows->faces + flows->count &&
           compare_rows(row->piece, row->first, end->column) == 0)
        end++;
    for (int equation = 0; equation < AMOUNT_COUNT; equation++) {
        if (!equation_is_solved(equation, mesh->dims)) continue;
        double loss = 0;
        for (int i = 0; i < mesh->pieces[row->piece].size.i; i++)
            loss += row->values[equation * row->pitch + i];
        flows->loss.at[equation] += loss;
        for (FaceFlow *face = first; face < end; face++)
            face->out.at[equation] =
                face->column->outward * residual_face_flux(collector->residual, row->piece,
                                                           face->column->axis,
                                                           column_face(face->column), equation);
    }
}

BoundaryFlows boundary_flows_measure(const Flow *flow)
{
    Collector collector = {flow, residual_create(flow), .flows = list_faces(flow)};
    flow_fill_ghosts(flow);
    residual_evaluate(collector.residual,
                      (ResidualRequest){.consume = collect_row, .context = &collector});
    residual_release(collector.residual);
    return collector.flows;
}

void boundary_flows_release(BoundaryFlows *flows)
{
    free(flows->faces);
    *flows = (BoundaryFlows){0};
}
