/* From a case to a grid whose faces are all accounted for. */
#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/grid/boundary/axis.h"
#include "burble/grid/boundary/settle.h"
#include "burble/grid/connect/bounds.h"
#include "burble/grid/connect/cover.h"
#include "burble/grid/connect/groups.h"
#include "burble/grid/connect/periodic.h"
#include "burble/grid/generate/generate.h"
#include "burble/grid/import/import.h"

static const char UNSET_NAME[] = "unset";

static void fill_gaps(Grid *grid)
{
    const Regions gaps = cover_gaps(grid);
    for (int n = 0; n < gaps.count; n++)
        APPEND(grid->patches, grid->patch_count,
               patch_of(gaps.items[n], UNSET_NAME, "", BOUNDARY_UNSET));
    free(gaps.items);
}

static Status include_region(Bounds *bounds, const Grid *grid, FaceRegion region, Error *error)
{
    return bounds_include(bounds, &grid->nodes, region.block, face_region_nodes(region), error);
}

static Status include_patches(Bounds *bounds, const Grid *grid, BoundaryKind kind, Error *error)
{
    for (int p = 0; p < grid->patch_count; p++)
        if (grid->patches[p].kind == kind && grid->patches[p].values.in_forces != CHOICE_OFF)
            TRY(include_region(bounds, grid, grid->patches[p].region, error));
    return STATUS_OK;
}

/* The extent of the no-slip walls that count in the forces; failing that, of the slip walls too;
 * failing that, of all. */
static Status measure_span(Grid *grid, Error *error)
{
    Bounds bounds = bounds_empty();
    for (int kind = BOUNDARY_WALL; kind <= BOUNDARY_UNSET; kind++) {
        TRY(include_patches(&bounds, grid, (BoundaryKind)kind, error));
        grid->span = bounds_extent(bounds, grid->span_axis);
        const double size = vec3_norm(vec3_sub(bounds.hi, bounds.lo));
        if (kind <= BOUNDARY_SLIP && grid->span > 1e-9 * size) return STATUS_OK;
    }
    for (int c = 0; c < grid->connection_count; c++)
        if (vec3_norm(grid->connections[c].shift) > 0)
            TRY(include_region(&bounds, grid, grid->connections[c].region, error));
    grid->span = bounds_extent(bounds, grid->span_axis);
    return STATUS_OK;
}

static Status complete(Grid *grid, const Case *settings, double roundoff, const Log *log,
                       Error *error)
{
    TRY(faces_apply_groups(grid, settings, log, error));
    fill_gaps(grid);
    TRY(faces_find_axes(grid, UNSET_NAME, error));
    const Status status = faces_pair_periodic(grid, roundoff, error);
    if (status != STATUS_OK) {
        error_prepend(error, "%s: ", settings->path);
        return status;
    }
    cover_number_names(grid);
    if (settings->grid.kind == GRID_FILE && !grid->flat) TRY(measure_span(grid, error));
    return boundaries_settle(grid, settings, log, error);
}

Status grid_create(Grid *grid, const Case *settings, const Log *log, Error *error)
{
    double roundoff = DBL_EPSILON;
    TRY(settings->grid.kind == GRID_FILE ? grid_import(grid, &roundoff, settings, log, error)
                                         : grid_generate(grid, settings, log, error));
    const Status status = complete(grid, settings, roundoff, log, error);
    if (status != STATUS_OK) grid_release(grid);
    return status;
}

/* The comment says where the patch is, which is how a user tells a wall from a far field. */
static void append_line_to_paste(const Grid *grid, const Patch *patch, Error *error)
{
    error_append(error, "\n  &boundary %s, kind = 'wall' /  !",
                 region_text(grid, patch->region).text);
    if (strncmp(patch->name, UNSET_NAME, strlen(UNSET_NAME)) != 0)
        error_append(error, " named %s;", patch->name);
    Bounds bounds = bounds_empty();
    Error unread;
    if (include_region(&bounds, grid, patch->region, &unread) != STATUS_OK) return;
    for (int axis = 0; axis < grid->dimension; axis++)
        error_append(error, "%s %c %.4g to %.4g", axis ? "," : "", "xyz"[axis], bounds.lo.at[axis],
                     bounds.hi.at[axis]);
}

Status grid_require_boundaries(const Grid *grid, const Case *settings, Error *error)
{
    enum { ROOM_FOR_A_LINE = 400 };
    int unset = 0;
    for (int p = 0; p < grid->patch_count; p++)
        unset += grid->patches[p].kind == BOUNDARY_UNSET;
    if (unset == 0) return STATUS_OK;
    error_format(error,
                 "%s: %d %s no boundary condition. Add %s to the case, with the right kind (wall, "
                 "slip, symmetry, farfield, freestream, inflow, velocity, outflow, extrapolate or "
                 "periodic):",
                 settings->path, unset, unset == 1 ? "face has" : "faces have",
                 unset == 1 ? "this line" : "these lines");
    for (int p = 0; p < grid->patch_count; p++) {
        if (grid->patches[p].kind != BOUNDARY_UNSET) continue;
        if (strlen(error->message) + ROOM_FOR_A_LINE > sizeof error->message) break;
        append_line_to_paste(grid, &grid->patches[p], error);
        unset--;
    }
    if (unset > 0) error_append(error, "\nand %d more, which are listed once these are set", unset);
    return STATUS_BAD_INPUT;
}
