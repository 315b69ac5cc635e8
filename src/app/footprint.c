#include "burble/app/footprint.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/march/march.h"
#include "burble/monitor/monitors.h"

/* The program with its libraries, before any grid. */
#define PROCESS_BYTES 25e6

static double part_bytes(const Case *settings, const Grid *grid, const Part *part)
{
    const double cells = (double)box_count(part->cells);
    return march_bytes_needed(settings, grid, part) + cells * monitors_bytes_per_cell(settings);
}

Footprint footprint_of(const Case *settings, const Grid *grid, const Split *split)
{
    double *of_rank = NEW(double, split->ranks);
    Footprint footprint = {.total = PROCESS_BYTES * split->ranks};
    for (int n = 0; n < split->part_count; n++) {
        const Part *part = &split->parts[n];
        const double bytes = part_bytes(settings, grid, part);
        of_rank[part->rank] += bytes;
        footprint.total += bytes;
        footprint.largest_rank = fmax(footprint.largest_rank, PROCESS_BYTES + of_rank[part->rank]);
    }
    free(of_rank);
    return footprint;
}

static Status require_share(const Case *settings, double cells, double total, const Comm *comm,
                            Error *error)
{
    const double needed = total * comm_ranks_on_node(comm) / comm_size(comm);
    const double available = memory_available();
    const char *key = settings->grid.kind == GRID_FILE ? "grid.file" : "grid.nodes";
    Status status = STATUS_OK;
    if (needed > available)
        status = FAILURE(error, STATUS_BAD_INPUT,
                         "%s: %.4g cells need about %.3g GB of memory on this node, which has %.3g "
                         "GB; use more nodes or a smaller grid (%s)",
                         case_origin(settings, key), cells, 1e-9 * needed, 1e-9 * available, key);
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
    return require_share(settings, (double)box_count(whole.cells),
                         part_bytes(settings, &outline, &whole), comm, error);
}

Status footprint_require(const Case *settings, const Grid *grid, const Split *split,
                         const Comm *comm, Error *error)
{
    return require_share(settings, (double)grid_cell_count(grid),
                         footprint_of(settings, grid, split).total, comm, error);
}
