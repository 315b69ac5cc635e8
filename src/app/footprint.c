#include "burble/app/footprint.h"

#include <stdlib.h>

#include "burble/base/cgroup.h"
#include "burble/base/memory.h"
#include "burble/march/march.h"
#include "burble/mesh/shared_planes.h"
#include "burble/monitor/monitors.h"

/* The program with its libraries, before any grid. */
#define PROCESS_BYTES 25e6

static double part_bytes(const Case *settings, const Grid *grid, const Part *part, int planes)
{
    const double cells = (double)box_count(part->cells);
    return march_bytes_needed(settings, grid, part, planes) +
           cells * monitors_bytes_per_cell(settings);
}

/* A new array of the bytes of each rank's arrays; of that one rank only, unless it is ALL_RANKS. */
static double *bytes_by_rank(const Case *settings, const Grid *grid, const Split *split, int rank)
{
    double *bytes = NEW(double, split->ranks);
    int *planes = shared_planes_predict(grid, split, rank);
    for (int n = 0; n < split->part_count; n++) {
        const Part *part = &split->parts[n];
        if (planes[n]) bytes[part->rank] += part_bytes(settings, grid, part, planes[n]);
    }
    free(planes);
    return bytes;
}

Footprint footprint_of(const Case *settings, const Grid *grid, const Split *split)
{
    double *bytes = bytes_by_rank(settings, grid, split, ALL_RANKS);
    Footprint footprint = {0};
    for (int rank = 0; rank < split->ranks; rank++) {
        footprint.total += PROCESS_BYTES + bytes[rank];
        footprint.largest_rank = fmax(footprint.largest_rank, PROCESS_BYTES + bytes[rank]);
    }
    free(bytes);
    return footprint;
}

/* A node's memory is shared by its ranks, and a cgroup's by the ranks in it; a ulimit is each
 * rank's own. `own` is the bytes of this rank's arrays. */
static Status require_room(const Case *settings, double cells, double own, const Comm *comm,
                           Error *error)
{
    const CgroupLimit cgroup = cgroup_memory_limit("");
    const ProcessLimit process = memory_process_limit();
    const struct {
        double needed, available;
        const char *place, *limit, *advice;
    } limits[] = {{comm_sum_on_node(comm, 0, PROCESS_BYTES + own), memory_installed(), "this node",
                   "the node", "use more nodes"},
                  {comm_sum_on_node(comm, cgroup.group, PROCESS_BYTES + own), cgroup.bytes,
                   "this node", "the job's cgroup", "ask for more memory, or use more nodes"},
                  {process.used + own, process.bytes, "one rank", process.name,
                   "raise it, or use more ranks"}};
    const char *key = settings->grid.kind == GRID_FILE ? "grid.file" : "grid.nodes";
    Status status = STATUS_OK;
    for (int n = 0; n < COUNT_OF(limits) && status == STATUS_OK; n++)
        if (limits[n].needed > limits[n].available)
            status =
                FAILURE(error, STATUS_BAD_INPUT,
                        "%s: %.4g cells need about %.3g GB of memory on %s, but %s allows "
                        "%.3g GB; %s or a smaller grid (%s)",
                        case_origin(settings, key), cells, 1e-9 * limits[n].needed, limits[n].place,
                        limits[n].limit, 1e-9 * limits[n].available, limits[n].advice, key);
    return comm_agree(comm, status, error);
}

Status footprint_require_nodes(const Case *settings, const Comm *comm, Error *error)
{
    if (settings->grid.kind == GRID_FILE) return STATUS_OK;
    const int *nodes = settings->grid.nodes;
    const bool flat = nodes[2] <= 2;
    Block block = {.cells = index_of(nodes[0] - 1, nodes[1] - 1, flat ? 1 : nodes[2] - 1),
                   .flat_axis = flat ? 2 : -1};
    const Grid outline = {.blocks = &block,
                          .block_count = 1,
                          .dimension = nodes[2] ? 3 : 2,
                          .flat = flat,
                          .extruded = true,
                          .span_axis = 2};
    const Part whole = {.cells = box_of_size(block.cells), .line_axis = 1};
    const double share = part_bytes(settings, &outline, &whole, block.cells.k) / comm_size(comm);
    return require_room(settings, (double)box_count(whole.cells), share, comm, error);
}

Status footprint_require(const Case *settings, const Grid *grid, const Split *split,
                         const Comm *comm, Error *error)
{
    double *bytes = bytes_by_rank(settings, grid, split, comm_rank(comm));
    const double own = bytes[comm_rank(comm)];
    free(bytes);
    return require_room(settings, (double)grid_cell_count(grid), own, comm, error);
}
