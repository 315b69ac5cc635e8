#include "burble/mesh/mesh.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/mesh/corners.h"
#include "burble/mesh/face_moments.h"
#include "burble/mesh/ghosts.h"
#include "burble/mesh/metrics.h"
#include "burble/mesh/smooth_metrics.h"

/* For each block, the index that runs along the span; -1 if that is not plain. */
static int *find_span_indices(const Grid *grid)
{
    int *span = NEW(int, grid->block_count);
    for (int block = 0; block < grid->block_count; block++)
        span[block] = grid->extruded ? 2 : grid->blocks[block].flat_axis;
    for (int c = 0; c < grid->connection_count; c++) {
        const FaceRegion *region = &grid->connections[c].region;
        if (span[region->block] < 0 && grid->connections[c].shift.at[grid->span_axis] != 0)
            span[region->block] = face_axis(region->face);
    }
    return span;
}

/* Sweeps keep a few planes of i and k in cache, so k is the span or else the shorter index. */
static Transform order_indices(const Part *part, int span_index)
{
    const int i = part->line_axis, first = (i + 1) % 3, second = (i + 2) % 3;
    int k = box_size(part->cells, first) < box_size(part->cells, second) ? first : second;
    if (span_index >= 0 && span_index != i) k = span_index;
    return (Transform){.axis = {i, 3 - i - k, k}, .sign = {1, 1, 1}, .offset = part->cells.lo};
}

static void create_pieces(Mesh *mesh, const Split *split)
{
    int *span = find_span_indices(mesh->grid);
    Transform *to_block = NEW(Transform, split->part_count);
    for (int p = 0; p < split->part_count; p++) {
        const Part *part = &split->parts[p];
        to_block[p] = order_indices(part, span[part->block]);
        if (part->rank != comm_rank(mesh->comm)) continue;
        Piece piece = {.block = part->block, .cells = part->cells, .to_block = to_block[p]};
        for (int axis = 0; axis < 3; axis++)
            piece.size.at[axis] = box_size(part->cells, piece.to_block.axis[axis]);
        APPEND(mesh->pieces, mesh->piece_count, piece);
    }
    mesh->ghosts = ghosts_create(mesh, split, to_block);
    free(to_block);
    free(span);
}

Status mesh_create(Mesh *mesh, const Grid *grid, const Split *split, const Comm *comm, Error *error)
{
    *mesh = (Mesh){.grid = grid,
                   .comm = comm,
                   .dims = grid->flat ? 2 : 3,
                   .frame = grid->flat ? (grid->span_axis + 1) % 3 : 0};
    create_pieces(mesh, split);
    const Status status = metrics_measure(mesh, error);
    if (status != STATUS_OK) mesh_release(mesh);
    return status;
}

Status mesh_complete(Mesh *mesh, const Case *settings, Error *error)
{
    const bool is_central = settings->scheme.central_order > 0;
    const bool moves = settings->motion.kind != MOTION_NONE;
    if (settings->turbulence.model != MODEL_NONE) mesh_measure_wall_distance(mesh);
    if (!is_central && !moves) return STATUS_OK;
    Field *corners;
    const Status status = corners_create(mesh, &corners, error);
    if (status == STATUS_OK && is_central) smooth_metrics_apply(mesh, corners);
    if (status == STATUS_OK && moves) face_moments_measure(mesh, corners, pivot_of(mesh, settings));
    mesh_release_fields(mesh, corners);
    return status;
}

void mesh_release(Mesh *mesh)
{
    for (int p = 0; p < mesh->piece_count; p++) {
        field_release(&mesh->pieces[p].metrics);
        field_release(&mesh->pieces[p].wall_distance);
        field_release(&mesh->pieces[p].point_areas);
        field_release(&mesh->pieces[p].face_moments);
    }
    ghosts_release(mesh->ghosts);
    free(mesh->pieces);
    free(mesh->wall_faces);
    *mesh = (Mesh){0};
}

Vec3 mesh_to_user(const Mesh *mesh, Vec3 vector)
{
    const int back = 3 - mesh->frame;
    return vec3(vector.at[back % 3], vector.at[(back + 1) % 3], vector.at[(back + 2) % 3]);
}

Vec3 mesh_from_user(const Mesh *mesh, Vec3 vector)
{
    const int frame = mesh->frame;
    return vec3(vector.at[frame], vector.at[(frame + 1) % 3], vector.at[(frame + 2) % 3]);
}

static Index ghost_layers(const Mesh *mesh)
{
    return index_of(GHOSTS, GHOSTS, mesh->dims == 3 ? GHOSTS : 0);
}

Box mesh_window(const Mesh *mesh, const Piece *piece)
{
    const Index layers = ghost_layers(mesh), size = piece->size;
    return (Box){index_of(-layers.i, -layers.j, -layers.k),
                 index_of(size.i + layers.i, size.j + layers.j, size.k + layers.k)};
}

Field mesh_create_window_field(const Mesh *mesh, const Piece *piece, int variables,
                               bool uniform_in_k)
{
    return field_create((FieldShape){piece->size, ghost_layers(mesh), variables, uniform_in_k});
}

void mesh_describe_cell(const Mesh *mesh, const Piece *piece, Index cell, Error *error)
{
    const Index in_block = transform_index(&piece->to_block, cell);
    const Vec3 center = mesh_cell_center(mesh, piece, cell);
    error_append(error, "block %d (%s), cell (%d, %d, %d), at position (%.6g, %.6g, %.6g)",
                 piece->block + 1, mesh->grid->blocks[piece->block].name, in_block.i + 1,
                 in_block.j + 1, in_block.k + 1, center.x, center.y, center.z);
}

Vec3 mesh_cell_center(const Mesh *mesh, const Piece *piece, Index cell)
{
    return mesh_to_user(mesh, metric_center(piece, cell));
}

double piece_cell_volume(const Piece *piece, Index cell)
{
    return *field_at(&piece->metrics, METRIC_VOLUME, cell);
}

Field *mesh_create_fields(const Mesh *mesh, int variables)
{
    Field *fields = NEW(Field, mesh->piece_count);
    for (int p = 0; p < mesh->piece_count; p++)
        fields[p] =
            field_create((FieldShape){.size = mesh->pieces[p].size, .variables = variables});
    return fields;
}

void mesh_release_fields(const Mesh *mesh, Field *fields)
{
    for (int p = 0; fields && p < mesh->piece_count; p++)
        field_release(&fields[p]);
    free(fields);
}

/* Where a block's cell lies in a piece's field. */
static double *stored_at(const Piece *piece, const Field *field, int variable, Index in_block)
{
    double *value = field_at(field, variable, index_of(0, 0, 0));
    for (int axis = 0; axis < 3; axis++) {
        const int block_axis = piece->to_block.axis[axis];
        value += (in_block.at[block_axis] - piece->cells.lo.at[block_axis]) * field->stride[axis];
    }
    return value;
}

void mesh_export(const Mesh *mesh, int piece, CellArray array, double *values)
{
    const Piece *own = &mesh->pieces[piece];
    FOR_EACH_INDEX (cell, own->cells)
        *values++ = *stored_at(own, &array.fields[piece], array.variable, cell);
}

void mesh_import(const Mesh *mesh, int piece, CellArray array, const double *values)
{
    const Piece *own = &mesh->pieces[piece];
    FOR_EACH_INDEX (cell, own->cells)
        *stored_at(own, &array.fields[piece], array.variable, cell) = *values++;
}
