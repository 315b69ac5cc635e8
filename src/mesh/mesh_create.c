/* Builds a mesh from its parts: the pieces, their ghosts and their metrics. */
#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/mesh/corners.h"
#include "burble/mesh/face_moments.h"
#include "burble/mesh/ghosts.h"
#include "burble/mesh/metrics.h"
#include "burble/mesh/smooth_metrics.h"

/* For each block, the index that runs along the span; -1 if that is unknown. */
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

Transform *mesh_order_indices(const Grid *grid, const Split *split)
{
    int *span = find_span_indices(grid);
    Transform *to_block = NEW(Transform, split->part_count);
    for (int p = 0; p < split->part_count; p++)
        to_block[p] = order_indices(&split->parts[p], span[split->parts[p].block]);
    free(span);
    return to_block;
}

static void create_pieces(Mesh *mesh, const Split *split)
{
    Transform *to_block = mesh_order_indices(mesh->grid, split);
    for (int p = 0; p < split->part_count; p++) {
        const Part *part = &split->parts[p];
        if (part->rank != comm_rank(mesh->comm)) continue;
        Piece piece = {.block = part->block, .cells = part->cells, .to_block = to_block[p]};
        for (int axis = 0; axis < 3; axis++)
            piece.size.at[axis] = box_size(part->cells, piece.to_block.axis[axis]);
        APPEND(mesh->pieces, mesh->piece_count, piece);
    }
    mesh->ghosts = ghosts_create(mesh, split, to_block);
    free(to_block);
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
