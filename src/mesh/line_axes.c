#include "burble/mesh/line_axes.h"

#include <stdlib.h>

#include "burble/base/memory.h"

enum { UNCHOSEN = -1 };

/* Gives each block that has no axis yet the one with its highest score, if any is positive. */
static void choose_by_score(const Grid *grid, const Vec3 *scores, int *axes)
{
    for (int block = 0; block < grid->block_count; block++) {
        if (axes[block] != UNCHOSEN) continue;
        double highest = 0;
        for (int axis = 0; axis < 3; axis++) {
            if (axis == grid->blocks[block].flat_axis || scores[block].at[axis] <= highest)
                continue;
            highest = scores[block].at[axis];
            axes[block] = axis;
        }
    }
}

static void choose_normal_to(const Grid *grid, BoundaryKind kind, int *axes)
{
    Vec3 *faces = NEW(Vec3, grid->block_count);
    for (int patch = 0; patch < grid->patch_count; patch++) {
        const FaceRegion *region = &grid->patches[patch].region;
        if (grid->patches[patch].kind == kind)
            faces[region->block].at[face_axis(region->face)] += (double)box_count(region->cells);
    }
    choose_by_score(grid, faces, axes);
    free(faces);
}

static void choose_longest(const Grid *grid, int *axes)
{
    Vec3 *lengths = NEW(Vec3, grid->block_count);
    for (int block = 0; block < grid->block_count; block++) {
        const Index cells = grid->blocks[block].cells;
        lengths[block] = vec3(cells.i, cells.j, cells.k);
    }
    choose_by_score(grid, lengths, axes);
    free(lengths);
}

/* Breadth first, from every block that has an axis. */
static void inherit(const Grid *grid, const BlockLinks *links, int *axes)
{
    int *queue = NEW(int, grid->block_count), queued = 0;
    for (int block = 0; block < grid->block_count; block++)
        if (axes[block] != UNCHOSEN) queue[queued++] = block;
    for (int at = 0; at < queued; at++) {
        for (int link = links->first[queue[at]]; link >= 0; link = links->next[link]) {
            const Connection *connection = &grid->connections[link];
            const int donor = connection->donor, axis = connection->to_donor.axis[axes[queue[at]]];
            if (axes[donor] != UNCHOSEN || axis == grid->blocks[donor].flat_axis) continue;
            axes[donor] = axis;
            queue[queued++] = donor;
        }
    }
    free(queue);
}

int *line_axes_choose(const Grid *grid, const BlockLinks *links)
{
    int *axes = NEW(int, grid->block_count);
    for (int block = 0; block < grid->block_count; block++)
        axes[block] = UNCHOSEN;
    choose_normal_to(grid, BOUNDARY_WALL, axes);
    inherit(grid, links, axes);
    choose_normal_to(grid, BOUNDARY_SLIP, axes);
    choose_longest(grid, axes);
    return axes;
}
