/* Recognises a grid that is one cell thick between two planes of constant x, y or z. */
#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/grid/connect/bounds.h"
#include "burble/grid/import/grid_file.h"

/* The two planes of the blocks so far. */
typedef struct {
    int normal;
    double roundoff;
    Bounds low, high;
} Slab;

static Bounds bounds_union(Bounds a, Bounds b)
{
    for (int axis = 0; axis < 3; axis++) {
        a.lo.at[axis] = fmin(a.lo.at[axis], b.lo.at[axis]);
        a.hi.at[axis] = fmax(a.hi.at[axis], b.hi.at[axis]);
    }
    return a;
}

static double slab_span(const Slab *slab)
{
    return slab->high.hi.at[slab->normal] - slab->low.lo.at[slab->normal];
}

/* Adds two faces to the slab, if they lie on its planes. */
static bool slab_take(Slab *slab, Bounds first, Bounds second)
{
    const int normal = slab->normal;
    const bool ascends = first.lo.at[normal] < second.lo.at[normal];
    Slab wider = *slab;
    wider.low = bounds_union(slab->low, ascends ? first : second);
    wider.high = bounds_union(slab->high, ascends ? second : first);
    const double span = slab_span(&wider);
    const double allowed = 1e-5 * span + 2 * slab->roundoff * fabs(wider.high.hi.at[normal]);
    const double roughness =
        fmax(bounds_extent(wider.low, normal), bounds_extent(wider.high, normal));
    if (roughness > allowed || roughness >= 0.1 * span) return false;
    *slab = wider;
    return true;
}

/* `across` becomes the block's index that spans the slab, or -1. */
static Status find_index_across(const Grid *grid, int block, Slab *slab, int *across, Error *error)
{
    for (*across = 2; *across >= 0; --*across) {
        if (grid->blocks[block].cells.at[*across] != 1) continue;
        Bounds faces[2] = {bounds_empty(), bounds_empty()};
        for (int side = 0; side < 2; side++) {
            const FaceRegion face = grid_face(grid, block, face_of(*across, side));
            TRY(bounds_include(&faces[side], &grid->nodes, block, face_region_nodes(face), error));
        }
        if (slab_take(slab, faces[0], faces[1])) break;
    }
    return STATUS_OK;
}

static Status try_slab(Grid *grid, Slab slab, int *across, Error *error)
{
    for (int block = 0; block < grid->block_count; block++) {
        TRY(find_index_across(grid, block, &slab, &across[block], error));
        if (across[block] < 0) return STATUS_OK;
    }
    for (int block = 0; block < grid->block_count; block++)
        grid->blocks[block].flat_axis = across[block];
    grid->flat = true;
    grid->span_axis = slab.normal;
    grid->span = slab_span(&slab);
    return STATUS_OK;
}

Status grid_detect_flat(Grid *grid, double roundoff, Error *error)
{
    const int normals[] = {grid->span_axis, 3 - grid->span_axis, 0};
    int *across = NEW(int, grid->block_count);
    Status status = STATUS_OK;
    for (int n = 0; n < 3 && !grid->flat && status == STATUS_OK; n++)
        status = try_slab(grid, (Slab){normals[n], roundoff, bounds_empty(), bounds_empty()},
                          across, error);
    free(across);
    return status;
}
