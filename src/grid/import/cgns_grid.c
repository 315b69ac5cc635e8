#include "burble/grid/import/cgns_grid.h"

#include <errno.h>
#include <float.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "burble/base/memory.h"
#include "burble/parallel/exchange.h"

static const char *const COORDINATES[] = {"CoordinateX", "CoordinateY", "CoordinateZ"};

bool cgns_grid_recognise(ByteSource *source)
{
    const ByteView head = byte_source_view(source, 0, TREE_SIGNATURE_SIZE);
    return tree_storage_of(head.bytes, head.count) != NULL;
}

static Status cgns_read(void *state, int block, Box nodes, Vec3 *points, Error *error)
{
    CgnsGrid *cgns = state;
    const CgnsZone *zone = &cgns->zones[block];
    TreeNode group = {.file = &cgns->file};
    memcpy(group.path, zone->coordinates, TREE_PATH_SIZE);
    const int64_t count = box_count(nodes);
    memset(points, 0, (size_t)count * sizeof *points);
    for (int axis = 0; axis < 3; axis++) {
        nodes.lo.at[axis] += zone->rind.at[axis];
        nodes.hi.at[axis] += zone->rind.at[axis];
    }
    double *values = NEW(double, count);
    bool is_read = true;
    for (int axis = 0; axis < cgns->coordinates && axis < 3 && is_read; axis++) {
        const TreeNode array = tree_below(&group, COORDINATES[axis]);
        is_read = tree_read_box(&array, nodes, values);
        const double scale = zone->scale.at[axis], offset = zone->offset.at[axis];
        for (int64_t n = 0; n < count; n++) /* adding zero would turn -0 into 0 */
            points[n].at[axis] = offset == 0 ? values[n] * scale : values[n] * scale + offset;
    }
    free(values);
    if (is_read) return STATUS_OK;
    if (tree_status(&cgns->file, error) == STATUS_OK) error_format(error, CGNS_DAMAGED);
    error_prepend(error, "the coordinates of block %d cannot be read: ", block + 1);
    return STATUS_BAD_INPUT;
}

static void cgns_release(void *state)
{
    CgnsGrid *cgns = state;
    tree_close(&cgns->file);
    free(cgns->zones);
    free(cgns->zone_nodes);
    free(cgns);
}

const CgnsGrid *cgns_grid_of(const NodeSource *nodes)
{
    return nodes->read == cgns_read ? nodes->state : NULL;
}

static bool copy_bytes(ByteSource *source, int descriptor)
{
    for (int64_t offset = 0; offset < source->size;) {
        const ByteView view = byte_source_view(source, offset, 1);
        const ssize_t written = write(descriptor, view.bytes, view.count);
        if (written <= 0) return false;
        offset += written;
    }
    return true;
}

/* The libraries read only plain files. The copy is unlinked at once, so none is left behind. */
static Status open_tree(CgnsGrid *cgns, ByteSource *source, const char *origin, Error *error)
{
    if (!source->gzip) return tree_open(&cgns->file, origin, origin, error);
    const char *folder = getenv("TMPDIR");
    if (!folder || !*folder) folder = "/tmp";
    char *path = memory_printf("%s/burble-XXXXXX", folder);
    const int descriptor = mkstemp(path);
    const Status status =
        descriptor >= 0 && copy_bytes(source, descriptor)
            ? tree_open(&cgns->file, path, origin, error)
            : FAILURE(error, STATUS_WRITE_FAILED,
                      "cannot unpack the file into %s: %s; gunzip it first, or set TMPDIR", folder,
                      strerror(errno));
    if (descriptor >= 0) {
        unlink(path);
        close(descriptor);
    }
    free(path);
    return status;
}

/* How many indices its zones have; 0 unless this is a base. */
static int base_rank(const TreeNode *node, int *coordinates)
{
    double dimensions[2] = {0};
    if (strcmp(node->label, "CGNSBase_t") != 0 || tree_numbers(node, dimensions, 2) == 0) return 0;
    *coordinates = dimensions[1] == 3 || dimensions[0] == 3 ? 3 : 2;
    return dimensions[0] == 3 ? 3 : dimensions[0] == 2 ? 2 : 0;
}

static bool has_zones(const TreeNode *base)
{
    TreeNodes children = tree_children(base);
    const bool found = tree_find(children, "Zone_t", NULL) != NULL;
    tree_nodes_release(&children);
    return found;
}

/* A second base of the same kind may be a part of the grid; a lesser one holds its surfaces. */
static void tell_of_other_bases(const CgnsGrid *cgns, TreeNodes top, const char *path,
                                const Log *log)
{
    for (int n = 0; n < top.count; n++) {
        const TreeNode *other = &top.items[n];
        int coordinates = 0;
        const int rank = base_rank(other, &coordinates);
        if (rank == 0 || strcmp(other->path, cgns->base.path) == 0 || !has_zones(other)) continue;
        if (rank == cgns->rank)
            log_warning(
                log,
                "%s: only the base '%s' is read. The zones of the base '%s' are left out; if "
                "they belong to the grid, export all zones into one base",
                path, cgns->base.name, other->name);
        else
            log_notice(log, "%s: the base '%s' is read, and not the surfaces in the base '%s'",
                       path, cgns->base.name, other->name);
    }
}

/* The first of those with the most indices, since a file may keep its surfaces in another base. */
static Status choose_base(CgnsGrid *cgns, TreeNodes top, Error *error)
{
    TRY(tree_require_links(top, error));
    for (int n = 0; n < top.count; n++) {
        int coordinates = 0;
        const int rank = base_rank(&top.items[n], &coordinates);
        if (rank <= cgns->rank) continue;
        cgns->base = top.items[n];
        cgns->rank = rank;
        cgns->coordinates = coordinates;
    }
    REQUIRE(cgns->rank > 0, error, "the file has no CGNS base of two or three dimensions");
    return STATUS_OK;
}

static Status read_zone_size(const CgnsGrid *cgns, CgnsZone *zone, const TreeNode *node,
                             TreeNodes in_zone, Error *error)
{
    /* An unstructured zone has one index, so the type is read only to name that cause. */
    const bool has_indices = tree_shape(node).size.i == cgns->rank;
    const TreeText type = tree_text(has_indices ? NULL : tree_find(in_zone, "ZoneType_t", NULL));
    REQUIRE(strcmp(type.text, "Unstructured") != 0, error,
            "it is unstructured; only structured grids are supported");
    double sizes[9] = {0};
    REQUIRE(has_indices && tree_numbers(node, sizes, 9) > 0, error,
            "it does not have the sizes of a structured zone with %d indices", cgns->rank);
    for (int axis = 0; axis < cgns->rank; axis++) {
        REQUIRE(sizes[axis] >= 1 && sizes[axis] <= MAX_NODES_ALONG, error,
                "it has %.0f nodes along %c; the limits are 1 and %d", sizes[axis], "ijk"[axis],
                MAX_NODES_ALONG);
        zone->nodes.at[axis] = (int)sizes[axis];
    }
    return STATUS_OK;
}

static Status read_conversion(CgnsGrid *cgns, CgnsZone *zone, int axis, const TreeNode *array,
                              CgnsUnits above, Error *error)
{
    TreeNodes children = tree_children(array);
    const CgnsUnits units = cgns_units_of(children, above);
    tree_nodes_release(&children);
    REQUIRE(isfinite(units.scale) && units.scale != 0 && isfinite(units.offset), error,
            "the DataConversion of its %s has the factor %g and the offset %g", array->name,
            units.scale, units.offset);
    zone->scale.at[axis] = units.scale;
    zone->offset.at[axis] = units.offset;
    if (!cgns->units.length[0] || strcmp(cgns->units.length, "Meter") == 0)
        memcpy(cgns->units.length, units.length, NAME_SIZE);
    if (cgns->units.scale == 1 && cgns->units.offset == 0) {
        cgns->units.scale = units.scale;
        cgns->units.offset = units.offset;
    }
    return STATUS_OK;
}

static Status check_coordinates(CgnsGrid *cgns, CgnsZone *zone, TreeNodes arrays, CgnsUnits units,
                                GridFile *file, Error *error)
{
    double rind[6] = {0};
    tree_numbers(tree_find(arrays, "Rind_t", NULL), rind, 2 * cgns->rank);
    if (cgns->rank == 2 && cgns->zone_count == 0 && !tree_find(arrays, NULL, COORDINATES[2]))
        cgns->coordinates = 2;
    for (int c = 0; c < cgns->coordinates && c < 3; c++) {
        const TreeNode *array = tree_find(arrays, NULL, COORDINATES[c]);
        const TreeShape shape = tree_shape(array);
        REQUIRE(shape.type[0] == 'R', error, "it has no %s; Cartesian coordinates are needed",
                COORDINATES[c]);
        if (shape.type[1] == '4') file->roundoff = FLT_EPSILON;
        for (int axis = 0; axis < 3; axis++) {
            const double before = rind[2 * axis], after = rind[2 * axis + 1];
            REQUIRE(shape.rank == cgns->rank && before >= 0 && after >= 0 &&
                        shape.size.at[axis] == zone->nodes.at[axis] + before + after,
                    error, "its %s is not the size of the zone", COORDINATES[c]);
            zone->rind.at[axis] = (int)before;
        }
        TRY(read_conversion(cgns, zone, c, array, units, error));
    }
    return STATUS_OK;
}

static TreeNode found_or_none(TreeNodes nodes, const char *label)
{
    const TreeNode *node = tree_find(nodes, label, NULL);
    return node ? *node : (TreeNode){0};
}

static Status add_zone(CgnsGrid *cgns, const TreeNode *node, CgnsUnits units, GridFile *file,
                       Error *error)
{
    CgnsZone zone = {.nodes = index_of(1, 1, 1)};
    TreeNodes in_zone = tree_children(node);
    const TreeNode *group = tree_find(in_zone, "GridCoordinates_t", "GridCoordinates");
    if (!group) group = tree_find(in_zone, "GridCoordinates_t", NULL);
    if (group) memcpy(zone.coordinates, group->path, TREE_PATH_SIZE);
    TreeNodes arrays = tree_children(group);
    units = cgns_units_of(arrays, cgns_units_of(in_zone, units));
    /* A link of any other name may lead to a missing file, as one to a flow field often does. */
    Status status = group ? STATUS_OK : tree_require_links(in_zone, error);
    if (status == STATUS_OK) status = read_zone_size(cgns, &zone, node, in_zone, error);
    if (status == STATUS_OK) status = check_coordinates(cgns, &zone, arrays, units, file, error);
    cgns->zone_nodes[cgns->zone_count] =
        (CgnsZoneNodes){*node, found_or_none(in_zone, "ZoneBC_t"),
                        found_or_none(in_zone, "ZoneGridConnectivity_t")};
    tree_nodes_release(&arrays);
    tree_nodes_release(&in_zone);
    if (status != STATUS_OK) {
        error_prepend(error, "zone '%s': ", node->name);
        return status;
    }
    FileBlock block = {.nodes = zone.nodes};
    name_copy(block.name, node->name);
    APPEND(cgns->zones, cgns->zone_count, zone);
    APPEND(file->blocks, file->block_count, block);
    return STATUS_OK;
}

static Status read_zones(CgnsGrid *cgns, TreeNodes in_base, GridFile *file, Error *error)
{
    TRY(tree_require_links(in_base, error));
    const CgnsUnits units = cgns_units_of(in_base, CGNS_NO_UNITS);
    cgns->zone_nodes = NEW(CgnsZoneNodes, in_base.count);
    double nodes = 0;
    for (int n = 0; n < in_base.count; n++) {
        if (strcmp(in_base.items[n].label, "Zone_t") != 0) continue;
        TRY(add_zone(cgns, &in_base.items[n], units, file, error));
        const Index size = cgns->zones[cgns->zone_count - 1].nodes;
        nodes += (double)size.i * size.j * size.k;
        REQUIRE(cgns->zone_count <= MAX_BLOCKS && nodes <= MAX_NODES, error,
                "the grid is beyond the limits of %d blocks and %g nodes", MAX_BLOCKS, MAX_NODES);
    }
    REQUIRE(cgns->zone_count > 0, error, "the file has no zones");
    return STATUS_OK;
}

static Status read_tree(CgnsGrid *cgns, GridFile *file, const GridSettings *keys, const Log *log,
                        Error *error)
{
    TreeNodes top = tree_children(&(TreeNode){.file = &cgns->file});
    Status status = choose_base(cgns, top, error);
    TreeNodes in_base = tree_children(status == STATUS_OK ? &cgns->base : NULL);
    if (status == STATUS_OK) status = read_zones(cgns, in_base, file, error);
    if (status == STATUS_OK) {
        tell_of_other_bases(cgns, top, keys->file, log);
        cgns_units_notice(cgns->units, keys, log);
    }
    tree_nodes_release(&in_base);
    tree_nodes_release(&top);
    /* What could not be read is the cause of whatever seemed to be missing. */
    TRY(tree_status(&cgns->file, error));
    return status;
}

Status cgns_grid_open(GridFile *file, ByteSource *source, const GridSettings *keys, const Log *log,
                      Error *error)
{
    CgnsGrid *cgns = NEW(CgnsGrid, 1);
    cgns->units = CGNS_NO_UNITS;
    *file = (GridFile){.roundoff = DBL_EPSILON, .nodes = {cgns_read, cgns_release, cgns}};
    Status status = open_tree(cgns, source, keys->file, error);
    if (status == STATUS_OK) status = read_tree(cgns, file, keys, log, error);
    if (status != STATUS_OK) {
        cgns_release(cgns);
        free(file->blocks);
        *file = (GridFile){0};
        return status;
    }
    file->has_z = cgns->coordinates == 3;
    snprintf(file->form, sizeof file->form, "CGNS (%s, %dD, %s precision)",
             tree_is_hdf5(&cgns->file) ? "HDF5" : "ADF", cgns->rank,
             file->roundoff > DBL_EPSILON ? "single" : "double");
    return STATUS_OK;
}

Status cgns_grid_share(NodeSource *nodes, const char *path, const Comm *comm, Error *error)
{
    const bool leads = comm_rank(comm) == 0;
    if (!leads) *nodes = (NodeSource){cgns_read, cgns_release, NEW(CgnsGrid, 1)};
    CgnsGrid *cgns = nodes->state;
    comm_broadcast(comm, 0, &cgns->coordinates, sizeof cgns->coordinates);
    comm_broadcast(comm, 0, &cgns->zone_count, sizeof cgns->zone_count);
    cgns->zones = comm_share(comm, cgns->zones, (size_t)cgns->zone_count, sizeof(CgnsZone));
    if (leads) return STATUS_OK;
    ByteSource source;
    TRY(byte_source_open(&source, path, error));
    const Status status = open_tree(cgns, &source, path, error);
    byte_source_release(&source);
    return status;
}
