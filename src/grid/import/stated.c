#include "burble/grid/import/stated.h"

#include <string.h>

#include "burble/base/memory.h"
#include "burble/grid/connect/face_nodes.h"

/* The file vouches for the interface, so this need only catch one that is wrong. */
static const double CELL_FRACTION = 0.1;

/* The index of `size` that a 2D block lacks; -1 if there is none. */
static int span_index(const Block *block, Index size)
{
    for (int thickness = 1; thickness <= 2; thickness++)
        for (int axis = 2; axis >= 0; axis--) {
            const Face face = face_of(axis, -1);
            if (size.at[axis] == thickness &&
                size.at[face_tangent(face, 0)] == block->cells.i + 1 &&
                size.at[face_tangent(face, 1)] == block->cells.j + 1)
                return axis;
        }
    return -1;
}

bool stated_size_fits(const Grid *grid, int block, Index size)
{
    const Block *own = &grid->blocks[block];
    if (grid->dimension == 2) return span_index(own, size) >= 0;
    return size.i == own->cells.i + 1 && size.j == own->cells.j + 1 && size.k == own->cells.k + 1;
}

static int count_fixed_indices(NodeRange range)
{
    int count = 0;
    for (int axis = 0; axis < 3; axis++)
        count += range.size.at[axis] > 1 && range.first.at[axis] == range.last.at[axis];
    return count;
}

bool stated_range_is_edge(NodeRange range)
{
    return count_fixed_indices(range) > 1;
}

/* The same range in the indices of a 2D block, which is held one cell thick in k. */
static NodeRange in_plane_indices(const Block *block, NodeRange range)
{
    const int span = span_index(block, range.size);
    const int u = face_tangent(face_of(span, -1), 0), v = face_tangent(face_of(span, -1), 1);
    const bool is_side =
        range.first.at[u] == range.last.at[u] || range.first.at[v] == range.last.at[v];
    return (NodeRange){
        range.block, index_of(range.size.at[u], range.size.at[v], 2),
        index_of(range.first.at[u], range.first.at[v], is_side ? 1 : range.first.at[span]),
        index_of(range.last.at[u], range.last.at[v], is_side ? 2 : range.last.at[span])};
}

static bool find_region(const Grid *grid, NodeRange range, FaceRegion *region)
{
    const Box nodes = {index_of(1, 1, 1),
                       index_of(range.size.i + 1, range.size.j + 1, range.size.k + 1)};
    if (!box_contains(nodes, range.first) || !box_contains(nodes, range.last) ||
        stated_range_is_edge(range))
        return false;
    if (grid->dimension == 2) range = in_plane_indices(&grid->blocks[range.block], range);
    for (int axis = 0; axis < 3; axis++) {
        const int at = range.first.at[axis];
        if (at != range.last.at[axis] || (at != 1 && at != range.size.at[axis])) continue;
        *region = grid_face(grid, range.block, face_of(axis, at == 1 ? -1 : 1));
        for (int which = 0; which < 2; which++) {
            const int along = face_tangent(region->face, which);
            const int first = range.first.at[along], last = range.last.at[along];
            region->cells.lo.at[along] = (first < last ? first : last) - 1;
            region->cells.hi.at[along] = (first < last ? last : first) - 1;
        }
        return true;
    }
    return false;
}

static Status region_of(const Grid *grid, NodeRange range, FaceRegion *region, Error *error)
{
    REQUIRE(find_region(grid, range, region), error,
            "the range from node (%d, %d, %d) to (%d, %d, %d) is not an area on a face of block "
            "%d, which has %d x %d x %d nodes",
            range.first.i, range.first.j, range.first.k, range.last.i, range.last.j, range.last.k,
            range.block + 1, range.size.i, range.size.j, range.size.k);
    return STATUS_OK;
}

static Status refuse_overlap(const Grid *grid, FaceRegion region, const Patch *patch, Error *error)
{
    region.cells = box_intersection(region.cells, patch->region.cells);
    return FAILURE(error, STATUS_BAD_INPUT, "(%s) already has another condition, from '%s'",
                   region_text(grid, region).text, patch->name);
}

static bool is_condition(BoundaryKind kind)
{
    return kind != BOUNDARY_UNSET && kind != BOUNDARY_PERIODIC;
}

Status stated_patch(const Statements *statements, NodeRange range, Patch patch, Error *error)
{
    Grid *grid = statements->grid;
    TRY(region_of(grid, range, &patch.region, error));
    if (region_is_span_plane(grid, patch.region))
        patch = patch_of(patch.region, patch.name, patch.family, BOUNDARY_SYMMETRY);
    const FaceItems near = cover_patches_near(statements->cover, patch.region);
    for (int n = 0; n < near.count; n++) {
        const Patch *other = &grid->patches[near.items[n]];
        if (!regions_overlap(other->region, patch.region)) continue;
        if (other->kind != patch.kind && other->kind != BOUNDARY_UNSET)
            return refuse_overlap(grid, patch.region, other, error);
    }
    cover_remove_patches(statements->cover, patch.region);
    APPEND(grid->patches, grid->patch_count, patch);
    return STATUS_OK;
}

/* Lays one side's region over the donor's in one orientation; false if their sizes differ. */
static bool lay_over(const FaceNodes *side, const FaceNodes *donor, int orientation,
                     Connection *link)
{
    const Box cells = side->region.cells, target = donor->region.cells;
    const Transform rotation = face_nodes_transform(side, cells.lo, donor, target.lo, orientation);
    Index corner = target.lo;
    for (int axis = 0; axis < 3; axis++) {
        const int image = rotation.axis[axis];
        if (box_size(cells, axis) != box_size(target, image)) return false;
        if (rotation.sign[axis] < 0) corner.at[image] = target.hi.at[image] - 1;
    }
    *link =
        (Connection){.region = side->region,
                     .donor = donor->region.block,
                     .to_donor = face_nodes_transform(side, cells.lo, donor, corner, orientation)};
    return true;
}

static double max_mismatch(const FaceNodes *side, const FaceNodes *donor, const Connection *link,
                           double roundoff)
{
    const Tolerance tolerance = {CELL_FRACTION, roundoff};
    double largest = 0;
    FOR_EACH_INDEX (cell, side->region.cells) {
        largest = fmax(largest, face_nodes_mismatch(side, cell, donor, link, tolerance));
        if (isinf(largest)) break;
    }
    return largest;
}

typedef enum { FIT_WRONG_SIZE, FIT_NONE, FIT_FOUND } Fit;

static Fit find_fit(const FaceNodes nodes[2], bool is_shifted, double roundoff, Connection *best)
{
    Fit fit = FIT_WRONG_SIZE;
    double min_mismatch = INFINITY;
    for (int orientation = 0; orientation < ORIENTATION_COUNT; orientation++) {
        Connection link;
        if (!lay_over(&nodes[0], &nodes[1], orientation, &link)) continue;
        if (fit == FIT_WRONG_SIZE) fit = FIT_NONE;
        if (is_shifted)
            link.shift = face_nodes_shift(&nodes[0], link.region.cells.lo, &nodes[1],
                                          &link.to_donor, roundoff);
        const double mismatch = max_mismatch(&nodes[0], &nodes[1], &link, roundoff);
        if (mismatch >= min_mismatch) continue;
        min_mismatch = mismatch;
        *best = link;
        fit = FIT_FOUND;
    }
    return fit;
}

/* Grid generators put a condition on periodic faces as well; elsewhere it is a contradiction. */
static Status clear_side(Cover *cover, FaceRegion region, bool is_periodic, Error *error)
{
    const Grid *grid = cover->grid;
    const FaceItems near = cover_patches_near(cover, region);
    for (int n = 0; n < near.count; n++) {
        const Patch *patch = &grid->patches[near.items[n]];
        if (!regions_overlap(patch->region, region)) continue;
        if (!is_periodic && is_condition(patch->kind))
            return refuse_overlap(grid, region, patch, error);
    }
    cover_remove_patches(cover, region);
    cover_remove_connections(cover, region);
    return STATUS_OK;
}

static Status connect_sides(const Statements *statements, const FaceNodes nodes[2],
                            bool is_periodic, Error *error)
{
    Grid *grid = statements->grid;
    const RegionText here = region_text(grid, nodes[0].region);
    const RegionText there = region_text(grid, nodes[1].region);
    Connection link = {0};
    const Fit fit = find_fit(nodes, is_periodic, statements->roundoff, &link);
    REQUIRE(fit != FIT_WRONG_SIZE, error, "(%s) and (%s) are joined, but differ in size", here.text,
            there.text);
    if (fit == FIT_NONE && find_fit(nodes, true, statements->roundoff, &link) == FIT_FOUND) {
        log_warning(statements->log,
                    "(%s) and (%s) are stated to meet, but lie (%g, %g, %g) apart, so they are not "
                    "joined; if they are periodic, say so in a &boundary group",
                    here.text, there.text, link.shift.x, link.shift.y, link.shift.z);
        return STATUS_OK;
    }
    REQUIRE(fit == FIT_FOUND, error,
            "(%s) and (%s) are joined, but their nodes do not %s. Rotational periodicity and "
            "patched interfaces are not supported",
            here.text, there.text, is_periodic ? "differ by one translation" : "coincide");
    for (int side = 0; side < 2; side++)
        TRY(clear_side(statements->cover, nodes[side].region, is_periodic, error));
    grid_connect(grid, link);
    return STATUS_OK;
}

static bool is_same_region(FaceRegion a, FaceRegion b)
{
    return a.block == b.block && a.face == b.face && memcmp(&a.cells, &b.cells, sizeof(Box)) == 0;
}

/* CGNS states each interface from both sides. grid_connect lists the two sides together. */
static bool is_connected(Cover *cover, const FaceRegion sides[2])
{
    const Connection *connections = cover->grid->connections;
    const FaceItems near = cover_connections_near(cover, sides[0]);
    for (int n = 0; n < near.count; n++)
        if (is_same_region(connections[near.items[n]].region, sides[0]) &&
            is_same_region(connections[near.items[n] ^ 1].region, sides[1]))
            return true;
    return false;
}

/* A cut may be stated as one range folded onto itself; its two halves are found later. */
static bool is_left_to_coordinates(const Grid *grid, const FaceRegion sides[2])
{
    return region_is_span_plane(grid, sides[0]) || region_is_span_plane(grid, sides[1]) ||
           is_same_region(sides[0], sides[1]);
}

Status stated_interface(const Statements *statements, NodeRange range, NodeRange donor,
                        bool is_periodic, Error *error)
{
    const Grid *grid = statements->grid;
    FaceRegion sides[2];
    TRY(region_of(grid, range, &sides[0], error));
    TRY(region_of(grid, donor, &sides[1], error));
    if (is_left_to_coordinates(grid, sides) || is_connected(statements->cover, sides))
        return STATUS_OK;
    REQUIRE(!regions_overlap(sides[0], sides[1]), error, "(%s) is joined to a part of itself",
            region_text(grid, sides[0]).text);
    TRY(face_nodes_require_memory(sides, 2, 0, error));
    FaceNodes nodes[2] = {0};
    Status status = face_nodes_read(&nodes[0], grid, sides[0], error);
    if (status == STATUS_OK) status = face_nodes_read(&nodes[1], grid, sides[1], error);
    if (status == STATUS_OK) status = connect_sides(statements, nodes, is_periodic, error);
    face_nodes_release(&nodes[0]);
    face_nodes_release(&nodes[1]);
    return status;
}
