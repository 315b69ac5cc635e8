#include "burble/io/cgns_match.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/base/name_index.h"
#include "burble/io/cgns_layout.h"
#include "burble/io/slab.h"

/* How far a node may be from its place, over the shortest edge that meets it. Far above what
 * another compiler does to a generated grid, and far below any change that a user makes. */
static const double NODE_TOLERANCE = 1e-3;

static Box zone_nodes(const ZoneMatch *zone)
{
    Box nodes = box_nodes(box_of_size(zone->cells));
    if (zone->rank == 2) nodes.hi.k = 1;
    return nodes;
}

static Status read_array(const CgnsReader *reader, const ZoneMatch *zone, const char *group,
                         const char *name, Box box, double *values, Error *error)
{
    const bool at_nodes = strcmp(group, CGNS_COORDINATES) == 0;
    const Box whole = at_nodes ? zone_nodes(zone) : box_of_size(zone->cells);
    char *path = memory_printf("%s/%s/%s", zone->zone.text, group, name);
    const Status status = cgns_reader_box(reader, path, whole, box, values, error);
    free(path);
    return status;
}

/* Reads a box of the block's indices, repeating the zone's first layer along a span. */
static Status read_matched(const CgnsReader *reader, const ZoneMatch *zone, const char *group,
                           const char *name, Box box, double *values, Error *error)
{
    Box in_zone = box_of_size(index_of(1, 1, 1)), layer = box;
    for (int axis = 0; axis < 3; axis++) {
        if (zone->index[axis] < 0) {
            layer.hi.at[axis] = layer.lo.at[axis] + 1;
        } else {
            in_zone.lo.at[zone->index[axis]] = box.lo.at[axis];
            in_zone.hi.at[zone->index[axis]] = box.hi.at[axis];
        }
    }
    if (box_count(layer) == box_count(box))
        return read_array(reader, zone, group, name, in_zone, values, error);
    double *plane = NEW(double, box_count(layer));
    const Status status = read_array(reader, zone, group, name, in_zone, plane, error);
    FOR_EACH_INDEX (index, box)
        *values++ = plane[box_offset(layer, box_clamp(layer, index))];
    free(plane);
    return status;
}

static Status read_zone_size(const CgnsReader *reader, ZoneMatch *zone, Error *error)
{
    double *sizes = NULL;
    int64_t count = 0;
    const Status status = cgns_reader_doubles(reader, zone->zone.text, &sizes, &count, error);
    bool structured = status == STATUS_OK && (count == 6 || count == 9);
    zone->rank = count == 6 ? 2 : 3;
    zone->cells = index_of(1, 1, 1);
    for (int axis = 0; structured && axis < zone->rank; axis++) {
        structured = sizes[axis] >= 2 && sizes[axis] < INT32_MAX;
        if (structured) zone->cells.at[axis] = (int)sizes[axis] - 1;
    }
    free(sizes);
    REQUIRE(structured, error, "%s: zone '%s' is not a structured block as burble writes them",
            reader->path, zone->zone.text);
    return STATUS_OK;
}

double cgns_first_cell_height(const CgnsReader *reader)
{
    Error error;
    int count = 0;
    CgnsName *zones = NULL;
    ZoneMatch zone = {0};
    bool is_read = cgns_reader_list(reader, "", "Zone_t", &zones, &count, &error) == STATUS_OK;
    if (is_read && count > 0) zone.zone = zones[0];
    free(zones);
    is_read = is_read && count > 0 && read_zone_size(reader, &zone, &error) == STATUS_OK;
    const Box edge = {index_of(zone.cells.i / 2, 0, 0), index_of(zone.cells.i / 2 + 1, 2, 1)};
    double ends[2][2] = {{0}};
    for (int axis = 0; is_read && axis < 2; axis++)
        is_read = read_array(reader, &zone, CGNS_COORDINATES, cgns_coordinate_name(axis), edge,
                             ends[axis], &error) == STATUS_OK;
    return is_read ? hypot(ends[0][1] - ends[0][0], ends[1][1] - ends[1][0]) : 0;
}

/* Pairs the axes other than `own` with those other than `theirs`, in order. */
static void pair_axes(int pairs[3], int own, int theirs)
{
    for (int axis = 0, other = 0; axis < 3; axis++) {
        if (other == theirs) other++;
        pairs[axis] = axis == own ? -1 : other++;
    }
}

static bool sizes_agree(const ZoneMatch *zone, const Block *block)
{
    for (int axis = 0; axis < 3; axis++)
        if (zone->index[axis] >= 0 && zone->cells.at[zone->index[axis]] != block->cells.at[axis])
            return false;
    return true;
}

static Box first_edge(int axis)
{
    return box_of_size(index_moved(index_of(1, 1, 1), axis, 1));
}

/* The coordinate that changes most along an edge. */
static int leading_coordinate(const Vec3 ends[2])
{
    const Vec3 edge = vec3_sub(ends[1], ends[0]);
    int leading = 2;
    for (int axis = 0; axis < 2; axis++)
        if (fabs(edge.at[axis]) > fabs(edge.at[leading])) leading = axis;
    return leading;
}

/* The index across a flat zone, or -1. */
static int flat_index(const ZoneMatch *zone)
{
    int axis = 2;
    while (axis >= 0 && zone->cells.at[axis] > 1)
        axis--;
    return axis;
}

static Status find_flat_coordinate(const CgnsReader *reader, const ZoneMatch *zone, int *across,
                                   Error *error)
{
    Vec3 ends[2] = {vec3(0, 0, 0), vec3(0, 0, 1)};
    for (int axis = 0; zone->rank == 3 && axis < 3; axis++) {
        double values[2];
        TRY(read_array(reader, zone, CGNS_COORDINATES, cgns_coordinate_name(axis),
                       first_edge(flat_index(zone)), values, error));
        ends[0].at[axis] = values[0];
        ends[1].at[axis] = values[1];
    }
    *across = leading_coordinate(ends);
    return STATUS_OK;
}

/* Pairs them if one of the block's indices runs along the span and the others fit. */
static Status pair_with_plane(const CgnsReader *reader, const Grid *grid, int block,
                              ZoneMatch *zone, bool *paired, Error *error)
{
    int across = 2;
    TRY(find_flat_coordinate(reader, zone, &across, error));
    for (int axis = 2; axis >= 0; axis--) {
        Vec3 ends[2];
        TRY(grid_read_nodes(grid, block, first_edge(axis), ends, error));
        ZoneMatch trial = *zone;
        pair_axes(trial.index, axis, flat_index(zone));
        pair_axes(trial.coordinate, grid->span_axis, across);
        if (leading_coordinate(ends) != grid->span_axis ||
            !sizes_agree(&trial, &grid->blocks[block]))
            continue;
        *zone = trial;
        *paired = true;
        break;
    }
    return STATUS_OK;
}

static void append_size(Error *error, Index cells, int rank)
{
    for (int axis = 0; axis < rank; axis++)
        error_append(error, axis ? " x %d" : "%d", cells.at[axis] + 1);
}

static Status pair_block(CgnsMatch *match, const Grid *grid, int block, MatchRule rule,
                         Error *error)
{
    ZoneMatch *zone = &match->blocks[block];
    const Index cells = grid->blocks[block].cells;
    TRY(read_zone_size(match->reader, zone, error));
    pair_axes(zone->index, zone->rank, zone->rank);
    pair_axes(zone->coordinate, zone->rank, zone->rank);
    bool paired = zone->rank == grid->dimension && memcmp(&cells, &zone->cells, sizeof cells) == 0;
    /* A mere row of cells has no one plane, so it is itself if it has the same size. */
    const bool is_same_row = paired && (cells.i == 1) + (cells.j == 1) + (cells.k == 1) > 1;
    if (rule == MATCH_SAME_PLANE && flat_index(zone) >= 0 && !is_same_row)
        TRY(pair_with_plane(match->reader, grid, block, zone, &paired, error));
    match->spread |= box_count(box_of_size(cells)) > box_count(box_of_size(zone->cells));
    if (paired) return STATUS_OK;
    error_format(error, "%s was made on another grid: block %d has ", match->reader->path,
                 block + 1);
    append_size(error, zone->cells, zone->rank);
    error_append(error, " nodes there and ");
    append_size(error, cells, grid->dimension);
    error_append(error, " here");
    return STATUS_BAD_INPUT;
}

/* By name, if every block has a zone of its own name; else in order. */
static void choose_zones(ZoneMatch *blocks, const Grid *grid, const CgnsName *zones)
{
    NameIndex names = {0};
    for (int zone = 0; zone < grid->block_count; zone++)
        name_index_add(&names, zones[zone].text, zone);
    bool *taken = NEW(bool, grid->block_count), by_name = true;
    for (int block = 0; block < grid->block_count; block++) {
        const int zone = name_index_find(&names, grid->blocks[block].name);
        by_name = zone >= 0 && !taken[zone];
        if (!by_name) break;
        taken[zone] = true;
        blocks[block].zone = zones[zone];
    }
    name_index_release(&names);
    for (int block = 0; !by_name && block < grid->block_count; block++)
        blocks[block].zone = zones[block];
    free(taken);
}

static Status pair_blocks(CgnsMatch *match, const Grid *grid, MatchRule rule, Error *error)
{
    int count = 0;
    CgnsName *zones = NULL;
    const Status status = cgns_reader_list(match->reader, "", "Zone_t", &zones, &count, error);
    if (count == grid->block_count) choose_zones(match->blocks, grid, zones);
    free(zones);
    TRY(status);
    REQUIRE(count == grid->block_count, error,
            "%s was made on another grid: the number of blocks is %d there and %d here",
            match->reader->path, count, grid->block_count);
    for (int block = 0; block < grid->block_count; block++)
        TRY(pair_block(match, grid, block, rule, error));
    return STATUS_OK;
}

static double allowed_distance(const Vec3 *points, Box nodes, Index node)
{
    const Vec3 point = points[box_offset(nodes, node)];
    double shortest = INFINITY;
    for (Face face = FACE_IMIN; face <= FACE_KMAX; face++) {
        const Index next = index_moved(node, face_axis(face), face_outward(face));
        if (box_contains(nodes, next))
            shortest = fmin(shortest, vec3_norm(vec3_sub(points[box_offset(nodes, next)], point)));
    }
    return NODE_TOLERANCE * shortest + 1e3 * DBL_EPSILON * (1 + vec3_norm(point));
}

/* `points` and `stored` have room for the nodes. */
static Status compare_nodes(const CgnsMatch *match, const Grid *grid, int block, Box nodes,
                            Vec3 *points, double *stored, Error *error)
{
    const ZoneMatch *zone = &match->blocks[block];
    TRY(grid_read_nodes(grid, block, nodes, points, error));
    for (int axis = 0; axis < 3; axis++) {
        if (zone->coordinate[axis] < 0) continue;
        TRY(read_matched(match->reader, zone, CGNS_COORDINATES,
                         cgns_coordinate_name(zone->coordinate[axis]), nodes, stored, error));
        FOR_EACH_INDEX (node, nodes) {
            const int64_t at = box_offset(nodes, node);
            const double here = points[at].at[axis], there = stored[at];
            REQUIRE(here == there || fabs(here - there) <= allowed_distance(points, nodes, node),
                    error,
                    "%s was made on another grid: node (%d, %d, %d) of block %d has %c = %.10g "
                    "there and %.10g here",
                    match->reader->path, node.i + 1, node.j + 1, node.k + 1, block + 1, "xyz"[axis],
                    there, here);
        }
    }
    return STATUS_OK;
}

/* The ranks take the slabs in turn. */
static Status compare_grid(const CgnsMatch *match, const Grid *grid, const Comm *comm, Error *error)
{
    int64_t slabs_so_far = 0;
    for (int block = 0; block < grid->block_count; block++) {
        const Box cells = box_of_size(grid->blocks[block].cells);
        for (int64_t slab = 0; slab < slab_count(cells); slab++) {
            if (slabs_so_far++ % comm_size(comm) != comm_rank(comm)) continue;
            const Box nodes = box_nodes(slab_at(cells, slab));
            Vec3 *points = NEW(Vec3, box_count(nodes));
            double *stored = NEW(double, box_count(nodes));
            const Status status = compare_nodes(match, grid, block, nodes, points, stored, error);
            free(stored);
            free(points);
            TRY(status);
        }
    }
    return STATUS_OK;
}

Status cgns_match_create(CgnsMatch *match, const CgnsReader *reader, const Grid *grid,
                         MatchRule rule, const Comm *comm, Error *error)
{
    *match = (CgnsMatch){.reader = reader, .blocks = NEW(ZoneMatch, grid->block_count)};
    TRY(comm_agree(comm, comm_rank(comm) == 0 ? pair_blocks(match, grid, rule, error) : STATUS_OK,
                   error));
    comm_broadcast(comm, 0, match->blocks, (size_t)grid->block_count * sizeof(ZoneMatch));
    comm_broadcast(comm, 0, &match->spread, sizeof match->spread);
    return comm_agree(comm, compare_grid(match, grid, comm, error), error);
}

void cgns_match_release(CgnsMatch *match)
{
    free(match->blocks);
    *match = (CgnsMatch){0};
}

bool cgns_match_has_cells(const CgnsMatch *match, int block, const char *name)
{
    char *path = memory_printf("%s/" CGNS_SOLUTION "/%s", match->blocks[block].zone.text, name);
    const bool found = cgns_reader_has(match->reader, path);
    free(path);
    return found;
}

Status cgns_match_read_cells(const CgnsMatch *match, int block, const char *name, Box cells,
                             double *values, Error *error)
{
    return read_matched(match->reader, &match->blocks[block], CGNS_SOLUTION, name, cells, values,
                        error);
}
