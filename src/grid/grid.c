#include "burble/grid/grid.h"

#include <stdlib.h>

#include "burble/base/memory.h"

void grid_release(Grid *grid)
{
    if (grid->nodes.release) grid->nodes.release(grid->nodes.state);
    free(grid->blocks);
    free(grid->patches);
    free(grid->connections);
    *grid = (Grid){0};
}

Status grid_read_nodes(const Grid *grid, int block, Box nodes, Vec3 *points, Error *error)
{
    return grid->nodes.read(grid->nodes.state, block, nodes, points, error);
}

int64_t grid_cell_count(const Grid *grid)
{
    int64_t cells = 0;
    for (int block = 0; block < grid->block_count; block++)
        cells += box_count(box_of_size(grid->blocks[block].cells));
    return cells;
}

FaceRegion grid_face(const Grid *grid, int block, Face face)
{
    const int axis = face_axis(face);
    Box cells = box_of_size(grid->blocks[block].cells);
    if (face_outward(face) > 0) cells.lo.at[axis] = cells.hi.at[axis] - 1;
    cells.hi.at[axis] = cells.lo.at[axis] + 1;
    return (FaceRegion){block, face, cells};
}

static Connection other_side(const Connection *connection)
{
    const FaceRegion *region = &connection->region;
    const Transform *to_donor = &connection->to_donor;
    const int axis = face_axis(region->face), outward = face_outward(region->face);
    const Box beyond = {index_moved(region->cells.lo, axis, outward),
                        index_moved(region->cells.hi, axis, outward)};
    const Face donor_face = face_of(to_donor->axis[axis], -outward * to_donor->sign[axis]);
    return (Connection){.region = {connection->donor, donor_face, transform_box(to_donor, beyond)},
                        .donor = region->block,
                        .to_donor = transform_inverse(to_donor),
                        .shift = vec3_scale(-1, connection->shift)};
}

void grid_connect(Grid *grid, Connection connection)
{
    APPEND(grid->connections, grid->connection_count, connection);
    APPEND(grid->connections, grid->connection_count, other_side(&connection));
}

void grid_connect_ends(Grid *grid, int block, int axis, Vec3 period)
{
    Connection high = {grid_face(grid, block, face_of(axis, 1)), block, transform_identity(),
                       period};
    high.to_donor.offset.at[axis] = -grid->blocks[block].cells.at[axis];
    grid_connect(grid, high);
}

Box face_region_nodes(FaceRegion region)
{
    const int axis = face_axis(region.face);
    Box nodes = box_nodes(region.cells);
    if (face_outward(region.face) > 0) nodes.lo.at[axis]++;
    nodes.hi.at[axis] = nodes.lo.at[axis] + 1;
    return nodes;
}
