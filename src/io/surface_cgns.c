#include "burble/io/surface_cgns.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/io/cgns_arrays.h"
#include "burble/io/cgns_layout.h"

static bool is_wall(const Patch *patch)
{
    return patch->kind == BOUNDARY_WALL || patch->kind == BOUNDARY_SLIP;
}

static int64_t count_wall_faces(const Grid *grid)
{
    int64_t faces = 0;
    for (int patch = 0; patch < grid->patch_count; patch++)
        if (is_wall(&grid->patches[patch])) faces += box_count(grid->patches[patch].region.cells);
    return faces;
}

/* The region's cells along its own two indices. */
static Index surface_size(FaceRegion region)
{
    const int normal = face_axis(region.face);
    return index_of(box_size(region.cells, normal == 0 ? 1 : 0),
                    box_size(region.cells, normal == 2 ? 1 : 2), 1);
}

static Status add_coordinates(CgnsNode *zone, const Grid *grid, FaceRegion region, Error *error)
{
    const Box nodes = face_region_nodes(region);
    const int64_t count = box_count(nodes);
    Vec3 *points = NEW(Vec3, count);
    double *values = NEW(double, count);
    const Status status = grid_read_nodes(grid, region.block, nodes, points, error);
    const Box shape = box_nodes(box_of_size(surface_size(region)));
    for (int axis = 0; axis < 3; axis++) {
        for (int64_t node = 0; node < count; node++)
            values[node] = points[node].at[axis];
        cgns_add(cgns_child(zone, CGNS_COORDINATES), cgns_coordinate_name(axis), "DataArray_t",
                 cgns_doubles_over(shape, 2, values));
    }
    free(values);
    free(points);
    return status;
}

/* Readers join arrays whose names differ by a last X, Y or Z into a vector. */
static void add_column(CgnsNode *solution, const char *name, CgnsData data)
{
    static const char *const coefficients[][2] = {{"cp", "CoefPressure"},
                                                  {"cf_x", "CoefSkinFrictionX"},
                                                  {"cf_y", "CoefSkinFrictionY"},
                                                  {"cf_z", "CoefSkinFrictionZ"},
                                                  {"cf_x_mean", "MeanCoefSkinFrictionX"},
                                                  {"cf_y_mean", "MeanCoefSkinFrictionY"},
                                                  {"cf_z_mean", "MeanCoefSkinFrictionZ"}};
    if (strcmp(name, "cp") != 0) cgns_add(solution, name, "DataArray_t", data);
    for (int n = 0; n < COUNT_OF(coefficients); n++)
        if (strcmp(name, coefficients[n][0]) == 0)
            cgns_mark_parameter(cgns_add(solution, coefficients[n][1], "DataArray_t", data));
}

static Status add_patch(CgnsNode *base, const Surface *surface, const Patch *patch,
                        int64_t first_row, Error *error)
{
    const Index size = surface_size(patch->region);
    CgnsNode *zone = cgns_add_zone(base, *patch->name ? patch->name : "wall", 2, size);
    CgnsNode *solution = cgns_add_solution(zone);
    for (int number = 0; number < surface->faces.column_count; number++) {
        const Column *column = &surface->faces.columns[number];
        add_column(solution, column->name,
                   cgns_doubles_over(box_of_size(size), 2, column->values + first_row));
    }
    return add_coordinates(zone, surface->grid, patch->region, error);
}

static Status write_surface(const AtomicFile *file, CgnsNode *root, const Surface *surface,
                            Error *error)
{
    const Grid *grid = surface->grid;
    /* The wall of a 2D grid is a strip of unit span, since few tools read a base of lines. */
    CgnsNode *base = cgns_add_base(root, 2, 3, surface->settings);
    cgns_add_reference_state(base, surface->settings);
    cgns_add_time(base, surface->settings, surface->step, surface->time);
    int64_t row = 0;
    for (int number = 0; number < grid->patch_count; number++) {
        const Patch *patch = &grid->patches[number];
        if (!is_wall(patch)) continue;
        TRY(add_patch(base, surface, patch, row, error));
        row += box_count(patch->region.cells);
    }
    TRY(cgns_arrays_write_alone(file, base, surface->settings, NULL, error));
    return atomic_file_commit(file, NULL, error);
}

Status surface_cgns_write(const char *path, const Surface *surface, Error *error)
{
    const int64_t faces = count_wall_faces(surface->grid);
    if (faces != surface->faces.row_count)
        return FAILURE(error, STATUS_WRITE_FAILED, "cannot write %s: %lld rows for %lld wall faces",
                       path, (long long)surface->faces.row_count, (long long)faces);
    if (faces == 0) return STATUS_OK;
    AtomicFile file = atomic_file_create(path);
    CgnsNode *root = cgns_tree_create();
    const Status status = write_surface(&file, root, surface, error);
    cgns_tree_release(root);
    atomic_file_release(&file);
    return status;
}
