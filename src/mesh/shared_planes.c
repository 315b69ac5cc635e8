/* The conditions are those of metrics.c, which also looks at the ghosts' geometry. */
#include "burble/mesh/shared_planes.h"

#include <float.h>
#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/grid/slab.h"
#include "burble/grid/topology.h"
#include "burble/mesh/mesh.h"

/* A read has a cost of its own, so one part speaks for the small ones that follow it. */
enum { CELLS_PER_READ = 1 << 14 };

/* The patch between a block and a ghost cell; -1 if the ghost is a real cell. */
static int patch_before(const Topology *topology, int block, Index cell)
{
    const Transform identity = transform_identity();
    const Location location = topology_locate(topology, block, &identity, cell);
    return location.crossing_count ? location.crossings[0].patch : -1;
}

/* The layer at a depth beyond one side of a box. */
static Box layer_beyond(Box cells, int axis, bool is_high, int depth)
{
    cells.lo.at[axis] = is_high ? cells.hi.at[axis] + depth - 1 : cells.lo.at[axis] - depth;
    cells.hi.at[axis] = cells.lo.at[axis] + 1;
    return cells;
}

/* No boundary is within the ghosts' reach along k, and those at the sides do not change along k. */
static bool boundaries_repeat(const Grid *grid, const Topology *topology, const Part *part, int k)
{
    for (Face face = 0; face < 6; face++) {
        const int axis = face_axis(face);
        Box layer = layer_beyond(part->cells, axis, face_outward(face) > 0, GHOSTS);
        if (box_contains(box_of_size(grid->blocks[part->block].cells), layer.lo)) continue;
        /* A generator's patches cover the whole span, and the whole of its ends. */
        if (grid->extruded) layer.hi = index_of(layer.lo.i + 1, layer.lo.j + 1, layer.lo.k + 1);
        FOR_EACH_INDEX (cell, layer) {
            const Index first = index_moved(cell, k, layer.lo.at[k] - cell.at[k]);
            const int expected = axis == k ? -1 : patch_before(topology, part->block, first);
            if (patch_before(topology, part->block, cell) != expected) return false;
        }
    }
    return true;
}

typedef struct {
    int axis;
    bool has_step, repeat;
    Vec3 step;
} Comparison;

static void compare_planes(const Slab *slab, void *context)
{
    Comparison *comparison = context;
    Box lower = slab->nodes;
    lower.hi.at[comparison->axis]--;
    FOR_EACH_INDEX (node, lower) {
        if (!comparison->repeat) return;
        const Vec3 here = slab->points[box_offset(slab->nodes, node)];
        const Index above = index_moved(node, comparison->axis, 1);
        const Vec3 step = vec3_sub(slab->points[box_offset(slab->nodes, above)], here);
        if (!comparison->has_step) comparison->step = step;
        comparison->has_step = true;
        const double rounding = 128 * DBL_EPSILON * (vec3_norm(here) + vec3_norm(step));
        comparison->repeat = vec3_norm(vec3_sub(step, comparison->step)) <= rounding;
    }
}

/* Nodes that cannot be read are for the mesh to report. */
static bool nodes_repeat(const Grid *grid, const Part *part, int k)
{
    Comparison comparison = {.axis = k, .repeat = true};
    Error ignored;
    const Status status =
        grid_visit_slabs(grid, part->block, part->cells, compare_planes, &comparison, &ignored);
    return status == STATUS_OK && comparison.repeat;
}

int *shared_planes_predict(const Grid *grid, const Split *split, int rank)
{
    int *planes = NEW(int, split->part_count);
    Transform *to_block = mesh_order_indices(grid, split);
    Topology *topology = topology_create(grid);
    int64_t unread = CELLS_PER_READ;
    bool last_repeated = false;
    for (int p = 0; p < split->part_count; p++) {
        const Part *part = &split->parts[p];
        const int k = to_block[p].axis[2];
        if (rank != ALL_RANKS && part->rank != rank) continue;
        planes[p] = 1;
        if (grid->flat || !boundaries_repeat(grid, topology, part, k)) continue;
        unread += box_count(part->cells);
        if (unread >= CELLS_PER_READ) {
            last_repeated = grid->extruded ? k == 2 : nodes_repeat(grid, part, k);
            unread = 0;
        }
        if (last_repeated) planes[p] = box_size(part->cells, k);
    }
    topology_release(topology);
    free(to_block);
    return planes;
}
