#include "burble/grid/boundary/axis.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/grid/boundary/faces.h"
#include "burble/grid/connect/cover.h"
#include "burble/grid/hexahedron.h"

typedef struct {
    Box cells;
    bool *is_collapsed;
} Marks;

static void mark(void *context, const RegionFace *face)
{
    const Marks *marks = context;
    marks->is_collapsed[box_offset(marks->cells, face->cell)] = face->share < COLLAPSED_SHARE;
}

static bool is_all_marked(const Marks *marks, Box box)
{
    FOR_EACH_INDEX (cell, box)
        if (!box_contains(marks->cells, cell) ||
            !marks->is_collapsed[box_offset(marks->cells, cell)])
            return false;
    return true;
}

/* Grows a box of marked cells from its first, and takes their marks away. */
static Box take_box(const Marks *marks, Index first)
{
    Box box = {first, index_of(first.i + 1, first.j + 1, first.k + 1)};
    for (int axis = 0; axis < 3; axis++) {
        Box layer = box;
        do {
            box.hi = layer.hi;
            layer = (Box){index_moved(layer.lo, axis, 1), index_moved(layer.hi, axis, 1)};
        } while (is_all_marked(marks, layer));
    }
    FOR_EACH_INDEX (cell, box)
        marks->is_collapsed[box_offset(marks->cells, cell)] = false;
    return box;
}

static Status split_off_axes(Cover *cover, Patch patch, const char *no_name, Error *error)
{
    Grid *grid = cover->grid;
    Marks marks = {patch.region.cells, NEW(bool, box_count(patch.region.cells))};
    const Status status = region_visit_faces(grid, patch.region, mark, &marks, error);
    patch.kind = BOUNDARY_AXIS;
    if (strcmp(patch.name, no_name) == 0)
        patch = patch_of(patch.region, "axis", "axis", patch.kind);
    FOR_EACH_INDEX (cell, marks.cells) {
        if (!marks.is_collapsed[box_offset(marks.cells, cell)]) continue;
        patch.region.cells = take_box(&marks, cell);
        cover_remove_patches(cover, patch.region);
        APPEND(grid->patches, grid->patch_count, patch);
    }
    free(marks.is_collapsed);
    return status;
}

Status faces_find_axes(Grid *grid, const char *no_name, Error *error)
{
    Cover cover = cover_open(grid);
    Status status = STATUS_OK;
    for (int p = 0, count = grid->patch_count; p < count && status == STATUS_OK; p++)
        if (grid->patches[p].kind == BOUNDARY_UNSET)
            status = split_off_axes(&cover, grid->patches[p], no_name, error);
    cover_close(&cover);
    return status;
}
