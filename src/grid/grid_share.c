/* One rank reads a grid file's description and matches its faces, and the others receive the
 * result. Otherwise every rank would read all of the file's tree and all of the faces' nodes. */
#include "burble/grid/grid_share.h"

#include "burble/grid/import/import.h"
#include "burble/parallel/exchange.h"

static void share_description(Grid *grid, const Comm *comm)
{
    comm_broadcast(comm, 0, grid, sizeof *grid);
    if (comm_rank(comm) != 0) grid->nodes = (NodeSource){0};
    grid->blocks = comm_share(comm, grid->blocks, (size_t)grid->block_count, sizeof(Block));
    grid->patches = comm_share(comm, grid->patches, (size_t)grid->patch_count, sizeof(Patch));
    grid->connections =
        comm_share(comm, grid->connections, (size_t)grid->connection_count, sizeof(Connection));
}

Status grid_create_shared(Grid *grid, const Case *settings, const Comm *comm, const Log *log,
                          Error *error)
{
    const bool is_file = settings->grid.kind == GRID_FILE;
    *grid = (Grid){0};
    Status status = STATUS_OK;
    if (!is_file || comm_rank(comm) == 0) status = grid_create(grid, settings, log, error);
    if (status != STATUS_OK) *grid = (Grid){0};
    status = comm_agree(comm, status, error);
    if (status == STATUS_OK && is_file && comm_size(comm) > 1) {
        share_description(grid, comm);
        status = comm_agree(comm, grid_import_share(grid, &settings->grid, comm, error), error);
    }
    if (status != STATUS_OK) grid_release(grid);
    return status;
}
