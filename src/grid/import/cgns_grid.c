#include "burble/grid/import/cgns_grid.h"

#include <cgns_io.h>
#include <errno.h>
#include <float.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "burble/base/memory.h"

static const char *const COORDINATES[] = {"CoordinateX", "CoordinateY", "CoordinateZ"};

static bool is_hdf5(ByteSource *source)
{
    const ByteView head = byte_source_view(source, 0, 4);
    return head.count >= 4 && memcmp(head.bytes, "\x89HDF", 4) == 0;
}

bool cgns_grid_recognise(ByteSource *source)
{
    const ByteView head = byte_source_view(source, 0, 16);
    return (head.count >= 16 && memcmp(head.bytes + 4, "ADF Database", 12) == 0) || is_hdf5(source);
}

static bool read_box(const CgnsGrid *cgns, int block, Box nodes, Vec3 *points)
{
    const CgnsZone *zone = &cgns->zones[block];
    memset(points, 0, (size_t)box_count(nodes) * sizeof *points);
    for (int axis = 0; axis < 3; axis++) {
        nodes.lo.at[axis] += zone->rind.at[axis];
        nodes.hi.at[axis] += zone->rind.at[axis];
    }
    bool is_read = true;
    for (int axis = 0; axis < cgns->coordinates && axis < 3 && is_read; axis++)
        is_read = tree_read_coordinate(tree_find(zone->arrays, NULL, COORDINATES[axis]), nodes,
                                       axis, points);
    return is_read;
}

static void close_tree(CgnsGrid *cgns)
{
    for (int zone = 0; zone < cgns->zone_count; zone++)
        tree_nodes_release(&cgns->zones[zone].arrays);
    tree_nodes_release(&cgns->in_base);
    tree_nodes_release(&cgns->bases);
    if (cgns->file.handle) cgio_close_file(cgns->file.handle);
    free(cgns->zones);
    *cgns = (CgnsGrid){.path = cgns->path};
}

static void cgns_release(void *state)
{
    CgnsGrid *cgns = state;
    close_tree(cgns);
    free(cgns->path);
    free(cgns);
}

static Status open_tree(CgnsGrid *cgns, const char *path, Error *error)
{
    int handle = 0;
    TreeNode root = {.file = &cgns->file};
    if (cgio_open_file(path, CGIO_MODE_READ, CGIO_FILE_NONE, &handle) == CGIO_ERR_NONE)
        cgns->file.handle = handle;
    REQUIRE(cgns->file.handle && cgio_get_root_id(handle, &root.id) == CGIO_ERR_NONE, error,
            "the CGNS library cannot open the file: it is cut short or damaged, or not CGNS");
    cgns->bases = tree_children(&root);
    return STATUS_OK;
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

/* The library reads only plain files. The copy loses its name at once, so nothing is left behind.
 */
static Status open_unpacked_tree(CgnsGrid *cgns, ByteSource *source, Error *error)
{
    const char *folder = getenv("TMPDIR");
    if (!folder || !*folder) folder = "/tmp";
    char *path = memory_printf("%s/burble-XXXXXX", folder);
    const int descriptor = mkstemp(path);
    const Status status =
        descriptor >= 0 && copy_bytes(source, descriptor)
            ? open_tree(cgns, path, error)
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

/* The first of those with the most indices, since a file may keep its surfaces in another base. */
static Status choose_base(CgnsGrid *cgns, Error *error)
{
    const TreeNode *chosen = NULL;
    for (int n = 0; n < cgns->bases.count; n++) {
        const TreeNode *base = &cgns->bases.items[n];
        double dimensions[2] = {0};
        if (strcmp(base->label, "CGNSBase_t") != 0 || tree_numbers(base, dimensions, 2) == 0)
            continue;
        if ((dimensions[0] != 2 && dimensions[0] != 3) || dimensions[0] <= cgns->rank) continue;
        chosen = base;
        cgns->rank = (int)dimensions[0];
        cgns->coordinates = dimensions[1] == 3 ? 3 : cgns->rank;
    }
    REQUIRE(chosen, error, "the file has no CGNS base of two or three dimensions");
    cgns->in_base = tree_children(chosen);
    return STATUS_OK;
}

static Status read_zone_size(const CgnsGrid *cgns, CgnsZone *zone, TreeNodes in_zone, Error *error)
{
    const TreeText type = tree_text(tree_find(in_zone, "ZoneType_t", NULL));
    REQUIRE(strcmp(type.text, "Unstructured") != 0, error,
            "it is unstructured; only structured grids are supported");
    double sizes[9] = {0};
    REQUIRE(tree_shape(zone->node).size.i == cgns->rank && tree_numbers(zone->node, sizes, 9) > 0,
            error, "it does not have the sizes of a structured zone with %d indices", cgns->rank);
    for (int axis = 0; axis < cgns->rank; axis++) {
        REQUIRE(sizes[axis] >= 1 && sizes[axis] <= MAX_NODES_ALONG, error,
                "it has %.0f nodes along %c; the limits are 1 and %d", sizes[axis], "ijk"[axis],
                MAX_NODES_ALONG);
        zone->nodes.at[axis] = (int)sizes[axis];
    }
    return STATUS_OK;
}

static Status check_coordinates(CgnsGrid *cgns, CgnsZone *zone, GridFile *file, Error *error)
{
    const TreeNodes arrays = zone->arrays;
    double rind[6] = {0};
    tree_numbers(tree_find(arrays, "Rind_t", NULL), rind, 2 * cgns->rank);
    if (cgns->rank == 2 && cgns->zone_count == 0 && !tree_find(arrays, NULL, COORDINATES[2]))
        cgns->coordinates = 2;
    for (int c = 0; c < cgns->coordinates && c < 3; c++) {
        const TreeShape shape = tree_shape(tree_find(arrays, NULL, COORDINATES[c]));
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
    }
    return STATUS_OK;
}

static Status add_zone(CgnsGrid *cgns, const TreeNode *node, GridFile *file, Error *error)
{
    CgnsZone zone = {.node = node, .nodes = index_of(1, 1, 1)};
    TreeNodes in_zone = tree_children(node);
    const TreeNode *group = tree_find(in_zone, "GridCoordinates_t", "GridCoordinates");
    zone.arrays = tree_children(group ? group : tree_find(in_zone, "GridCoordinates_t", NULL));
    Status status = read_zone_size(cgns, &zone, in_zone, error);
    if (status == STATUS_OK) status = check_coordinates(cgns, &zone, file, error);
    tree_nodes_release(&in_zone);
    if (status != STATUS_OK) {
        tree_nodes_release(&zone.arrays);
        error_prepend(error, "zone '%s': ", node->name);
        return status;
    }
    FileBlock block = {.nodes = zone.nodes};
    name_copy(block.name, node->name);
    APPEND(cgns->zones, cgns->zone_count, zone);
    APPEND(file->blocks, file->block_count, block);
    return STATUS_OK;
}

static Status read_zones(CgnsGrid *cgns, GridFile *file, Error *error)
{
    TRY(choose_base(cgns, error));
    double nodes = 0;
    for (int n = 0; n < cgns->in_base.count; n++) {
        if (strcmp(cgns->in_base.items[n].label, "Zone_t") != 0) continue;
        TRY(add_zone(cgns, &cgns->in_base.items[n], file, error));
        const Index size = cgns->zones[cgns->zone_count - 1].nodes;
        nodes += (double)size.i * size.j * size.k;
        REQUIRE(cgns->zone_count <= MAX_BLOCKS && nodes <= MAX_NODES, error,
                "the grid is beyond the limits of %d blocks and %g nodes", MAX_BLOCKS, MAX_NODES);
    }
    REQUIRE(cgns->zone_count > 0, error, "the file has no zones");
    return STATUS_OK;
}

/* When the library closes an HDF5 file, it closes the nodes of every other handle on that file too.
 * That happens to the grid if its file also holds the initial field. */
static bool reopen_tree(CgnsGrid *cgns)
{
    if (!cgns->path) return false;
    const int zone_count = cgns->zone_count;
    GridFile file = {0};
    Error ignored;
    close_tree(cgns);
    const bool is_open = open_tree(cgns, cgns->path, &ignored) == STATUS_OK &&
                         read_zones(cgns, &file, &ignored) == STATUS_OK;
    free(file.blocks);
    return is_open && cgns->zone_count == zone_count;
}

static Status cgns_read(void *state, int block, Box nodes, Vec3 *points, Error *error)
{
    CgnsGrid *cgns = state;
    const bool is_read =
        block < cgns->zone_count && (read_box(cgns, block, nodes, points) ||
                                     (reopen_tree(cgns) && read_box(cgns, block, nodes, points)));
    REQUIRE(is_read, error, "the coordinates of block %d cannot be read; the file is damaged",
            block + 1);
    return STATUS_OK;
}

Status cgns_grid_open(GridFile *file, ByteSource *source, const char *path, Error *error)
{
    CgnsGrid *cgns = NEW(CgnsGrid, 1);
    if (!source->gzip) cgns->path = memory_printf("%s", path);
    *file = (GridFile){.roundoff = DBL_EPSILON, .nodes = {cgns_read, cgns_release, cgns}};
    Status status =
        source->gzip ? open_unpacked_tree(cgns, source, error) : open_tree(cgns, path, error);
    if (status == STATUS_OK) status = read_zones(cgns, file, error);
    if (cgns->file.is_damaged)
        status = FAILURE(error, STATUS_BAD_INPUT, "the CGNS file is cut short or damaged");
    if (status != STATUS_OK) {
        cgns_release(cgns);
        free(file->blocks);
        *file = (GridFile){0};
        return status;
    }
    file->has_z = cgns->coordinates == 3;
    snprintf(file->form, sizeof file->form, "CGNS (%s, %dD, %s precision)",
             is_hdf5(source) ? "HDF5" : "ADF", cgns->rank,
             file->roundoff > DBL_EPSILON ? "single" : "double");
    return STATUS_OK;
}
