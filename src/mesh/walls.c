#include "burble/mesh/walls.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/mesh/corners.h"
#include "burble/mesh/ghosts.h"
#include "burble/mesh/metrics.h"

static WallFace wall_face_of(const Mesh *mesh, const Field *corners, size_t c)
{
    const BoundaryColumn *column = &mesh->ghosts->columns[c];
    const Piece *piece = &mesh->pieces[column->piece];
    const Hexahedron shape = corners_of(&corners[column->piece], column->inside);
    const int side = column->outward > 0;
    const Vec3 area =
        metric_vector(&piece->metrics, metric_area(column->axis), column_face(column));
    WallFace face = {.patch = column->patch,
                     .piece = column->piece,
                     .cell = transform_index(&piece->to_block, column->inside),
                     .center =
                         mesh_to_user(mesh, hexahedron_face_center(&shape, column->axis, side)),
                     .area = mesh_to_user(mesh, vec3_scale(-column->outward, area)),
                     .distance = column->distance[0],
                     .column = c};
    hexahedron_face(&shape, column->axis, side, face.quad.corners);
    for (int corner = 0; corner < 4; corner++)
        face.quad.corners[corner] = mesh_to_user(mesh, face.quad.corners[corner]);
    return face;
}

void walls_list_faces(Mesh *mesh, const Field *corners)
{
    for (size_t c = 0; c < mesh->ghosts->column_count; c++) {
        const BoundaryColumn *column = &mesh->ghosts->columns[c];
        const BoundaryKind kind = mesh->grid->patches[column->patch].kind;
        if ((kind == BOUNDARY_WALL || kind == BOUNDARY_SLIP) && column_is_own(column, mesh))
            APPEND(mesh->wall_faces, mesh->wall_face_count, wall_face_of(mesh, corners, c));
    }
}

/* Every rank's no-slip faces: the one thing that is replicated. */
static WallTree *gather_walls(const Mesh *mesh)
{
    const Grid *grid = mesh->grid;
    Quad *own = NEW(Quad, mesh->wall_face_count);
    size_t own_count = 0, count;
    for (int f = 0; f < mesh->wall_face_count; f++)
        if (grid->patches[mesh->wall_faces[f].patch].kind == BOUNDARY_WALL)
            own[own_count++] = mesh->wall_faces[f].quad;
    Quad *all = comm_gather_all(mesh->comm, own, own_count, sizeof(Quad), &count);

    Vec3 *periods = NEW(Vec3, grid->connection_count);
    int period_count = 0;
    for (int c = 0; c < grid->connection_count; c++)
        if (vec3_norm(grid->connections[c].shift) > 0)
            periods[period_count++] = grid->connections[c].shift;
    WallTree *tree = wall_tree_create(all, count, periods, period_count);
    free(periods);
    free(all);
    free(own);
    return tree;
}

/* On an extruded grid whose walls all run the whole span, the distance does not vary along it. */
static bool walls_are_extruded(const Grid *grid)
{
    for (int p = 0; p < grid->patch_count; p++) {
        const Patch *patch = &grid->patches[p];
        const FaceRegion *region = &patch->region;
        const bool runs_whole_span =
            box_size(region->cells, 2) == grid->blocks[region->block].cells.k;
        if (patch->kind == BOUNDARY_WALL && (face_axis(region->face) == 2 || !runs_whole_span))
            return false;
    }
    return grid->extruded;
}

void mesh_measure_wall_distance(Mesh *mesh)
{
    WallTree *tree = gather_walls(mesh);
    for (int p = 0; p < mesh->piece_count; p++) {
        Piece *piece = &mesh->pieces[p];
        const bool uniform = walls_are_extruded(mesh->grid) && piece->to_block.axis[2] == 2;
        const Box cells =
            box_of_size(index_of(piece->size.i, piece->size.j, uniform ? 1 : piece->size.k));
        piece->wall_distance =
            field_create((FieldShape){piece->size, .variables = 1, .uniform_in_k = uniform});
        size_t hint = 0;
        FOR_EACH_INDEX (cell, cells)
            *field_at(&piece->wall_distance, 0, cell) =
                wall_tree_distance(tree, mesh_cell_center(mesh, piece, cell), &hint);
    }
    wall_tree_release(tree);
}
