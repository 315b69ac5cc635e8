#include "burble/grid/import/grid_file.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/grid/connect/bounds.h"
#include "burble/grid/import/block_cache.h"
#include "burble/parallel/exchange.h"

/* Products of three coordinates stay finite, with room to spare. */
static const double MAX_COORDINATE = 1e30;

/* The node source that scales the file's nodes, checks them and gives a plane its thickness. */
typedef struct {
    NodeSource file;
    char *path;
    double scale;
    Index *sizes; /* the nodes of each block, as the file counts them */
    BlockCache cache;
    bool is_plane;
    int normal; /* the coordinate that is constant on that plane */
} Adapter;

/* The first or second of the two axes that are not `axis`. */
static int other_axis(int axis, int which)
{
    return which + (which >= axis);
}

/* -1 if the block has more than one node along every index. */
static int missing_axis(Index nodes)
{
    int axis = 2;
    while (axis >= 0 && nodes.at[axis] > 1)
        axis--;
    return axis;
}

static Status read_checked(void *state, int block, Box nodes, Vec3 *points, Error *error)
{
    Adapter *adapter = state;
    TRY(block_cache_read(&adapter->cache, &adapter->file, block, adapter->sizes[block], nodes,
                         points, error));
    FOR_EACH_INDEX (node, nodes) {
        const Vec3 point = vec3_scale(adapter->scale, *points);
        REQUIRE(fabs(point.x) + fabs(point.y) + fabs(point.z) <= MAX_COORDINATE, error,
                "node (%d, %d, %d) of block %d is at (%g, %g, %g); coordinates must be numbers "
                "within %g",
                node.i + 1, node.j + 1, node.k + 1, block + 1, point.x, point.y, point.z,
                MAX_COORDINATE);
        *points++ = point;
    }
    return STATUS_OK;
}

static Status read_plane(Adapter *adapter, int block, Box nodes, Vec3 *points, Error *error)
{
    Box in_file = box_of_size(index_of(1, 1, 1));
    for (int which = 0; which < 2; which++) {
        const int axis = other_axis(missing_axis(adapter->sizes[block]), which);
        in_file.lo.at[axis] = nodes.lo.at[which];
        in_file.hi.at[axis] = nodes.hi.at[which];
    }
    TRY(read_checked(adapter, block, in_file, points, error));
    const int64_t count = box_count(in_file);
    for (int64_t n = 0; n < count; n++) {
        const Vec3 point = points[n];
        for (int k = nodes.lo.k; k < nodes.hi.k; k++)
            points[(k - nodes.lo.k) * count + n] =
                vec3(point.at[other_axis(adapter->normal, 0)],
                     point.at[other_axis(adapter->normal, 1)], k);
    }
    return STATUS_OK;
}

static Status adapter_read(void *state, int block, Box nodes, Vec3 *points, Error *error)
{
    Adapter *adapter = state;
    if (box_is_empty(nodes)) return STATUS_OK;
    const Status status = adapter->is_plane ? read_plane(adapter, block, nodes, points, error)
                                            : read_checked(adapter, block, nodes, points, error);
    if (status != STATUS_OK) error_prepend(error, "%s: ", adapter->path);
    return status;
}

static void adapter_release(void *state)
{
    Adapter *adapter = state;
    adapter->file.release(adapter->file.state);
    free(adapter->path);
    free(adapter->sizes);
    block_cache_release(&adapter->cache);
    free(adapter);
}

static Status adopt_block(Grid *grid, Adapter *adapter, const FileBlock *from, Error *error)
{
    const Index nodes = from->nodes;
    const int number = grid->block_count + 1, missing = missing_axis(nodes);
    REQUIRE((nodes.i > 1) + (nodes.j > 1) + (nodes.k > 1) >= 2, error,
            "block %d has %d x %d x %d nodes: it is a line or a point, with no cells", number,
            nodes.i, nodes.j, nodes.k);
    REQUIRE((missing >= 0) == (grid->dimension == 2), error,
            "of blocks 1 and %d, one is a surface (a single plane of nodes) and the other a "
            "volume; leave the surfaces out of the file",
            number);
    adapter->sizes[grid->block_count] = nodes;
    Block block = {.cells = index_of(nodes.i - 1, nodes.j - 1, nodes.k - 1), .flat_axis = -1};
    if (missing >= 0) {
        block.cells = index_of(block.cells.at[other_axis(missing, 0)],
                               block.cells.at[other_axis(missing, 1)], 1);
        block.flat_axis = 2;
    }
    memcpy(block.name, from->name, NAME_SIZE);
    APPEND(grid->blocks, grid->block_count, block);
    return STATUS_OK;
}

static Status find_plane(Adapter *adapter, const GridFile *file, const Log *log, Error *error)
{
    const NodeSource checked = {.read = read_checked, .state = adapter};
    Bounds bounds = bounds_empty();
    for (int block = 0; block < file->block_count; block++)
        TRY(bounds_include(&bounds, &checked, block, box_of_size(file->blocks[block].nodes),
                           error));
    const double size = vec3_norm(vec3_sub(bounds.hi, bounds.lo));
    for (int axis = 2; axis >= 0; axis--) {
        const double allowed = fmax(file->roundoff, 1e-10) * (size + 2 * fabs(bounds.hi.at[axis]));
        if (bounds_extent(bounds, axis) > allowed) continue;
        adapter->normal = axis;
        if (axis != 2)
            log_notice(log, "%s is a single plane, so it is a 2D grid; its %c and z become x and y",
                       adapter->path, axis == 0 ? 'y' : 'x');
        return STATUS_OK;
    }
    return FAILURE(error, STATUS_BAD_INPUT,
                   "this is a surface grid: its blocks are one node thick and do not lie in a "
                   "plane of constant x, y or z. A volume grid or a 2D grid is needed");
}

static Status adopt(Grid *grid, Adapter *adapter, const GridFile *file, const Log *log,
                    Error *error)
{
    for (int block = 0; block < file->block_count; block++)
        TRY(adopt_block(grid, adapter, &file->blocks[block], error));
    return grid->dimension == 2 && file->has_z ? find_plane(adapter, file, log, error) : STATUS_OK;
}

Status grid_adopt_file(Grid *grid, const GridFile *file, const GridSettings *keys, const Log *log,
                       Error *error)
{
    const bool is_plane = missing_axis(file->blocks[0].nodes) >= 0;
    Adapter *adapter = NEW(Adapter, 1);
    *adapter = (Adapter){.file = file->nodes,
                         .path = memory_printf("%s", keys->file),
                         .scale = keys->scale,
                         .sizes = NEW(Index, file->block_count),
                         .cache = block_cache_create(file->block_count),
                         .is_plane = is_plane,
                         .normal = 2};
    *grid = (Grid){.nodes = {adapter_read, adapter_release, adapter},
                   .dimension = is_plane ? 2 : 3,
                   .flat = is_plane,
                   .extruded = is_plane,
                   .span_axis = 2,
                   .span = 1};
    const Status status = adopt(grid, adapter, file, log, error);
    if (status != STATUS_OK) error_prepend(error, "%s: ", keys->file);
    return status;
}

NodeSource *grid_share_adoption(Grid *grid, const GridSettings *keys, const Comm *comm)
{
    Adapter *adapter = grid->nodes.state;
    if (comm_rank(comm) != 0) {
        adapter = NEW(Adapter, 1);
        *adapter = (Adapter){.path = memory_printf("%s", keys->file),
                             .scale = keys->scale,
                             .cache = block_cache_create(grid->block_count),
                             .is_plane = grid->dimension == 2};
        grid->nodes = (NodeSource){adapter_read, adapter_release, adapter};
    }
    adapter->sizes = comm_share(comm, adapter->sizes, (size_t)grid->block_count, sizeof(Index));
    comm_broadcast(comm, 0, &adapter->normal, sizeof adapter->normal);
    return &adapter->file;
}
