#include "burble/monitor/probe_sites.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/grid/slab.h"

static const double tolerance = 1e-7; /* of a cell's size, so that no probe falls between cells */

typedef struct {
    Vec3 lo, hi;
} Bounds;

/* Cells are numbered through the whole grid, block after block. */
typedef struct {
    const Case *settings;
    const Grid *grid;
    int ignored_axis;    /* the coordinate that a search of one layer leaves out, or -1 */
    int64_t *first_cell; /* of each block */
    double *negated; /* minus the number of each probe's cell, so that the maximum is the first */
} Search;

static Vec3 position_of(const ProbeSettings *probe)
{
    return vec3(probe->position[0], probe->position[1], probe->position[2]);
}

static double triple_product(Vec3 a, Vec3 b, Vec3 c)
{
    return vec3_dot(a, vec3_cross(b, c));
}

/* The tetrahedron has one corner at the origin. */
static bool tetrahedron_contains(Vec3 a, Vec3 b, Vec3 c, Vec3 point)
{
    const double volume = triple_product(a, b, c);
    if (volume == 0) return false;
    const double along_a = triple_product(point, b, c) / volume;
    const double along_b = triple_product(a, point, c) / volume;
    const double along_c = triple_product(a, b, point) / volume;
    return along_a >= -tolerance && along_b >= -tolerance && along_c >= -tolerance &&
           along_a + along_b + along_c <= 1 + tolerance;
}

/* Each face is four triangles about its middle, so neighbours agree on a warped face. */
static bool cell_contains(const Hexahedron *cell, Vec3 point, int ignored_axis)
{
    static const int faces[6][4] = {{0, 2, 6, 4}, {1, 3, 7, 5}, {0, 1, 5, 4},
                                    {2, 3, 7, 6}, {0, 1, 3, 2}, {4, 5, 7, 6}};
    const Vec3 center = hexahedron_center(cell);
    point = vec3_sub(point, center);
    if (ignored_axis >= 0) point.at[ignored_axis] = 0;
    for (int face = 0; face < 6; face++) {
        Vec3 corners[4], middle = vec3(0, 0, 0);
        for (int n = 0; n < 4; n++) {
            corners[n] = vec3_sub(cell->corners[faces[face][n]], center);
            middle = vec3_add_scaled(middle, 0.25, corners[n]);
        }
        for (int n = 0; n < 4; n++)
            if (tetrahedron_contains(middle, corners[n], corners[(n + 1) % 4], point)) return true;
    }
    return false;
}

static Bounds bounds_of(const Slab *slab, Box cells)
{
    const Box nodes = box_nodes(cells);
    Bounds bounds = {vec3(INFINITY, INFINITY, INFINITY), vec3(-INFINITY, -INFINITY, -INFINITY)};
    FOR_EACH_INDEX (node, nodes) {
        const Vec3 point = slab->points[box_offset(slab->nodes, node)];
        for (int axis = 0; axis < 3; axis++) {
            if (point.at[axis] < bounds.lo.at[axis]) bounds.lo.at[axis] = point.at[axis];
            if (point.at[axis] > bounds.hi.at[axis]) bounds.hi.at[axis] = point.at[axis];
        }
    }
    return bounds;
}

/* Generous, so that only cell_contains decides, however the cells are grouped. */
static bool bounds_contain(Bounds bounds, Vec3 point, int ignored_axis)
{
    for (int axis = 0; axis < 3; axis++) {
        const double lo = bounds.lo.at[axis], hi = bounds.hi.at[axis];
        const double margin = 10 * tolerance * (hi - lo);
        const bool inside = point.at[axis] >= lo - margin && point.at[axis] <= hi + margin;
        if (!inside && axis != ignored_axis) return false;
    }
    return true;
}

static void search_cells(Search *search, const Slab *slab, Box cells, int probe)
{
    const Vec3 point = position_of(&search->settings->probes[probe]);
    const Box block = box_of_size(search->grid->blocks[slab->block].cells);
    FOR_EACH_INDEX (cell, cells) {
        const Hexahedron hexahedron = slab_cell(slab, cell);
        if (!cell_contains(&hexahedron, point, search->ignored_axis)) continue;
        const int64_t number = search->first_cell[slab->block] + box_offset(block, cell);
        search->negated[probe] = fmax(search->negated[probe], -(double)number);
    }
}

static void search_run(const Slab *slab, Box cells, void *context)
{
    Search *search = context;
    const Bounds bounds = bounds_of(slab, cells);
    for (int probe = 0; probe < search->settings->probe_count; probe++) {
        const Vec3 point = position_of(&search->settings->probes[probe]);
        if (bounds_contain(bounds, point, search->ignored_axis))
            search_cells(search, slab, cells, probe);
    }
}

static void search_slab(const Slab *slab, void *context)
{
    slab_visit_runs(slab, search_run, context);
}

static Status search_parts(Search *search, const Split *split, int rank, Error *error)
{
    for (int n = 0; n < split->part_count; n++) {
        Part part = split->parts[n];
        if (part.rank != rank) continue;
        if (search->grid->extruded) part.cells.hi.k = 1; /* empty, unless it has the first layer */
        TRY(grid_visit_slabs(search->grid, part.block, part.cells, search_slab, search, error));
    }
    return STATUS_OK;
}

static ProbeSite site_numbered(const Search *search, int64_t number)
{
    int block = 0;
    while (number >= search->first_cell[block + 1])
        block++;
    const Index size = search->grid->blocks[block].cells;
    const int64_t offset = number - search->first_cell[block], row = offset / size.i;
    return (ProbeSite){block,
                       index_of((int)(offset % size.i), (int)(row % size.j), (int)(row / size.j))};
}

/* Moves a site from the first layer of an extruded grid to the layer at height z. */
static Status find_layer(const Grid *grid, ProbeSite *site, double z, Error *error)
{
    Vec3 ends[2];
    TRY(grid_read_nodes(grid, site->block, box_of_size(index_of(1, 1, 2)), ends, error));
    const int layers = grid->blocks[site->block].cells.k;
    const double height = (z - ends[0].z) / (ends[1].z - ends[0].z);
    REQUIRE(height >= -tolerance && height <= layers + tolerance, error,
            "is outside the grid, whose z runs from %g to %g", ends[0].z,
            ends[0].z + layers * (ends[1].z - ends[0].z));
    site->cell.k = (int)fmax(0, ceil(height - tolerance) - 1);
    return STATUS_OK;
}

static Status settle_site(const Search *search, int probe, ProbeSite *site, Error *error)
{
    const Grid *grid = search->grid;
    REQUIRE(isfinite(search->negated[probe]), error, "is outside the grid, or inside a body");
    *site = site_numbered(search, (int64_t)-search->negated[probe]);
    if (!grid->extruded || grid->flat) return STATUS_OK;
    return find_layer(grid, site, search->settings->probes[probe].position[2], error);
}

static Status settle_sites(const Search *search, ProbeSite *sites, Error *error)
{
    for (int n = 0; n < search->settings->probe_count; n++) {
        const ProbeSettings *probe = &search->settings->probes[n];
        const Status status = settle_site(search, n, &sites[n], error);
        if (status == STATUS_OK) continue;
        error_prepend(error, "%s: probe '%s' at (%g, %g, %g) ", probe->origin, probe->name,
                      probe->position[0], probe->position[1], probe->position[2]);
        return status;
    }
    return STATUS_OK;
}

Status probes_locate(ProbeSite *sites, const Case *settings, const Grid *grid, const Split *split,
                     const Comm *comm, Error *error)
{
    if (settings->probe_count == 0) return STATUS_OK;
    Search search = {settings, grid, -1, NEW(int64_t, grid->block_count + 1),
                     NEW(double, settings->probe_count)};
    if (grid->extruded) search.ignored_axis = 2;
    if (grid->flat) search.ignored_axis = grid->span_axis;
    for (int block = 0; block < grid->block_count; block++)
        search.first_cell[block + 1] =
            search.first_cell[block] + box_count(box_of_size(grid->blocks[block].cells));
    for (int probe = 0; probe < settings->probe_count; probe++)
        search.negated[probe] = -INFINITY;

    Status status = search_parts(&search, split, comm_rank(comm), error);
    comm_max(comm, search.negated, settings->probe_count);
    status = comm_agree(comm, status, error);
    if (status == STATUS_OK) status = comm_agree(comm, settle_sites(&search, sites, error), error);
    free(search.first_cell);
    free(search.negated);
    return status;
}
