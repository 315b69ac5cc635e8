#include "burble/grid/topology.h"

#include <stdlib.h>

#include "burble/base/memory.h"

/* The patches and connections on one face of one block. */
typedef struct {
    int *patches, *connections;
    int patch_count, connection_count;
} FaceCover;

struct Topology {
    const Grid *grid;
    FaceCover (*covers)[6];
};

Topology *topology_create(const Grid *grid)
{
    Topology *topology = NEW(Topology, 1);
    topology->grid = grid;
    topology->covers = memory_zeroed((size_t)grid->block_count, sizeof *topology->covers);
    for (int p = 0; p < grid->patch_count; p++) {
        const FaceRegion *region = &grid->patches[p].region;
        FaceCover *cover = &topology->covers[region->block][region->face];
        APPEND(cover->patches, cover->patch_count, p);
    }
    for (int c = 0; c < grid->connection_count; c++) {
        const FaceRegion *region = &grid->connections[c].region;
        FaceCover *cover = &topology->covers[region->block][region->face];
        APPEND(cover->connections, cover->connection_count, c);
    }
    return topology;
}

void topology_release(Topology *topology)
{
    for (int block = 0; block < topology->grid->block_count; block++) {
        for (int face = 0; face < 6; face++) {
            free(topology->covers[block][face].patches);
            free(topology->covers[block][face].connections);
        }
    }
    free(topology->covers);
    free(topology);
}

static Index nearest_inside(const Topology *topology, int block, Index cell)
{
    return box_clamp(box_of_size(topology->grid->blocks[block].cells), cell);
}

/* A connection that leads toward the cell; null if it is inside, or beyond boundaries only. */
static const Connection *connection_toward(const Topology *topology, int block, Index cell)
{
    const Index inside = nearest_inside(topology, block, cell);
    for (int axis = 0; axis < 3; axis++) {
        const int beyond = cell.at[axis] - inside.at[axis];
        if (beyond == 0) continue;
        const FaceCover *cover = &topology->covers[block][face_of(axis, beyond)];
        for (int c = 0; c < cover->connection_count; c++) {
            const Connection *connection = &topology->grid->connections[cover->connections[c]];
            if (box_contains(connection->region.cells, inside)) return connection;
        }
    }
    return NULL;
}

static int patch_at(const Topology *topology, int block, Face face, Index cell)
{
    const FaceCover *cover = &topology->covers[block][face];
    for (int p = 0; p < cover->patch_count; p++)
        if (box_contains(topology->grid->patches[cover->patches[p]].region.cells, cell))
            return cover->patches[p];
    abort(); /* a Grid's patches and connections cover every face */
}

Location topology_locate(const Topology *topology, int block, const Transform *to_block, Index cell)
{
    Location at = {.block = block, .to_block = *to_block};
    Index there = transform_index(to_block, cell);
    /* Each hop crosses at least one cell, so the walk ends. */
    for (const Connection *hop; (hop = connection_toward(topology, at.block, there));) {
        at.block = hop->donor;
        at.to_block = transform_compose(&at.to_block, &hop->to_donor);
        at.shift = vec3_add(at.shift, hop->shift);
        there = transform_index(&hop->to_donor, there);
    }
    const Index inside = nearest_inside(topology, at.block, there);
    for (int axis = 0; axis < 3; axis++) {
        const int block_axis = at.to_block.axis[axis];
        const int beyond = there.at[block_axis] - inside.at[block_axis];
        if (beyond == 0) continue;
        at.crossings[at.crossing_count++] =
            (Crossing){.patch = patch_at(topology, at.block, face_of(block_axis, beyond), inside),
                       .axis = axis,
                       .outward = beyond * at.to_block.sign[axis] > 0 ? 1 : -1,
                       .depth = abs(beyond)};
    }
    return at;
}
