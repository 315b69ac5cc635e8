#include "burble/grid/boundary/faces.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/grid/hexahedron.h"

enum { CELLS_AT_ONCE = 1 << 18 };

static RegionFace face_at(const Vec3 *points, Box nodes, Index cell, Face face)
{
    Hexahedron shape;
    for (int corner = 0; corner < 8; corner++)
        shape.corners[corner] =
            points[box_offset(nodes, index_of(cell.i + (corner & 1), cell.j + (corner >> 1 & 1),
                                              cell.k + (corner >> 2)))];
    const int axis = face_axis(face), side = face_outward(face) > 0;
    const double sign = face_outward(face) * copysign(1, hexahedron_volume(&shape));
    return (RegionFace){cell, vec3_scale(sign, hexahedron_face_area(&shape, axis, side)),
                        hexahedron_face_share(&shape, axis, side)};
}

static Status visit_strip(const Grid *grid, FaceRegion strip, FaceVisitor *visit, void *context,
                          Error *error)
{
    const Box nodes = box_nodes(strip.cells);
    Vec3 *points = NEW(Vec3, box_count(nodes));
    const Status status = grid_read_nodes(grid, strip.block, nodes, points, error);
    if (status == STATUS_OK) {
        FOR_EACH_INDEX (cell, strip.cells) {
            const RegionFace face = face_at(points, nodes, cell, strip.face);
            visit(context, &face);
        }
    }
    free(points);
    return status;
}

Status region_visit_faces(const Grid *grid, FaceRegion region, FaceVisitor *visit, void *context,
                          Error *error)
{
    const int slowest = box_size(region.cells, 2) > 1 ? 2 : 1;
    const int rows = 1 + (int)((double)CELLS_AT_ONCE * box_size(region.cells, slowest) /
                               fmax(1, (double)box_count(region.cells)));
    for (FaceRegion rest = region; !box_is_empty(rest.cells); rest.cells.lo.at[slowest] += rows) {
        FaceRegion strip = rest;
        if (box_size(rest.cells, slowest) > rows)
            strip.cells.hi.at[slowest] = rest.cells.lo.at[slowest] + rows;
        TRY(visit_strip(grid, strip, visit, context, error));
    }
    return STATUS_OK;
}
