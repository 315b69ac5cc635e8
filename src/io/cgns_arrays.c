#include "burble/io/cgns_arrays.h"

#include <hdf5.h>
#include <semaphore.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/io/cgns_layout.h"
#include "burble/io/slab.h"
#include "burble/parallel/comm_mpi.h"

/* A rank that fails goes on with the collective calls, so that no other waits for it. */
typedef struct {
    const AtomicFile *file;
    const Comm *comm;
    hid_t handle, transfer;
    Status status; /* this rank's first failure */
    Error *error;
} Writer;

static void check(Writer *writer, bool succeeded, const char *action)
{
    if (succeeded || writer->status != STATUS_OK) return;
    writer->status = FAILURE(writer->error, STATUS_WRITE_FAILED,
                             "cannot write %s: HDF5 failed to %s it", writer->file->path, action);
}

static bool all_are_well(Writer *writer)
{
    writer->status = comm_agree(writer->comm, writer->status, writer->error);
    return writer->status == STATUS_OK;
}

/* As it opens a file, Open MPI briefly holds a semaphore named after it. A job killed at that
 * moment leaves it locked, and every later job on the machine would wait for it for ever. */
static void forget_semaphore(const char *path)
{
    const char *slash = strrchr(path, '/');
    char *name = memory_printf("/OMPIO_%s", slash ? slash + 1 : path);
    sem_unlink(name);
    free(name);
}

static void writer_open(Writer *writer, const CgnsNode *root)
{
    writer->handle = writer->transfer = H5I_INVALID_HID;
    if (comm_size(writer->comm) > 1) forget_semaphore(writer->file->temporary);
    if (comm_rank(writer->comm) == 0)
        writer->status = cgns_tree_save(root, writer->file, writer->error);
    if (!all_are_well(writer)) return;

    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    writer->transfer = H5Pcreate(H5P_DATASET_XFER);
    if (comm_size(writer->comm) > 1) {
        H5Pset_fapl_mpio(access, comm_mpi(writer->comm), MPI_INFO_NULL);
        H5Pset_dxpl_mpio(writer->transfer, H5FD_MPIO_COLLECTIVE);
    }
    writer->handle = H5Fopen(writer->file->temporary, H5F_ACC_RDWR, access);
    H5Pclose(access);
    check(writer, writer->handle >= 0, "open");
}

static Status writer_close(Writer *writer)
{
    if (writer->transfer >= 0) H5Pclose(writer->transfer);
    if (writer->handle >= 0) {
        check(writer, H5Fflush(writer->handle, H5F_SCOPE_GLOBAL) >= 0, "sync");
        check(writer, H5Fclose(writer->handle) >= 0, "close");
    }
    return comm_agree(writer->comm, writer->status, writer->error);
}

static void write_selection(Writer *writer, hid_t dataset, int rank, Box box, const double *values)
{
    hsize_t start[3], count[3]; /* HDF5 lists the fastest index last */
    for (int axis = 0; axis < rank; axis++) {
        start[rank - 1 - axis] = (hsize_t)box.lo.at[axis];
        count[rank - 1 - axis] = (hsize_t)box_size(box, axis);
    }
    const hid_t in_file = H5Dget_space(dataset), in_memory = H5Screate_simple(rank, count, NULL);
    if (box_is_empty(box)) {
        H5Sselect_none(in_file);
        H5Sselect_none(in_memory);
    } else {
        H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start, NULL, count, NULL);
    }
    check(writer,
          H5Dwrite(dataset, H5T_NATIVE_DOUBLE, in_memory, in_file, writer->transfer, values) >= 0,
          "fill");
    H5Sclose(in_memory);
    H5Sclose(in_file);
}

/* Collective. A rank with nothing to write passes an empty box. */
static void write_box(Writer *writer, const CgnsNode *array, Box box, const double *values)
{
    char *node = cgns_path(array), *path = memory_printf("%s/ data", node);
    const hid_t dataset = H5Dopen2(writer->handle, path, H5P_DEFAULT);
    free(path);
    free(node);
    check(writer, dataset >= 0, "find an array in");
    if (all_are_well(writer)) write_selection(writer, dataset, array->data.rank, box, values);
    if (dataset >= 0) H5Dclose(dataset);
}

static void write_nodes(Writer *writer, const CgnsNode *zone, const Grid *grid, int block,
                        Box nodes)
{
    const int64_t count = box_count(nodes);
    Vec3 *points = NEW(Vec3, count);
    double *values = NEW(double, count);
    if (count > 0 && writer->status == STATUS_OK)
        writer->status = grid_read_nodes(grid, block, nodes, points, writer->error);
    const CgnsNode *coordinates = cgns_child(zone, CGNS_COORDINATES);
    for (int axis = 0; axis < grid->dimension; axis++) {
        for (int64_t node = 0; node < count; node++)
            values[node] = points[node].at[axis];
        write_box(writer, coordinates->children[axis], nodes, values);
    }
    free(values);
    free(points);
}

/* The nodes that the file holds and that no other box of the block's cells writes. */
static Box own_nodes(const Grid *grid, int block, Box cells)
{
    for (int axis = 0; axis < grid->dimension; axis++)
        cells.hi.at[axis] += cells.hi.at[axis] == grid->blocks[block].cells.at[axis];
    return cells;
}

Status cgns_arrays_write_grid(const AtomicFile *file, CgnsNode *base, const Grid *grid,
                              Error *error)
{
    CgnsNode **zones = cgns_add_grid(base, grid);
    Comm *alone = comm_alone();
    Writer writer = {.file = file, .comm = alone, .error = error};
    writer_open(&writer, base->parent);
    for (int block = 0; block < grid->block_count; block++) {
        const Box nodes = own_nodes(grid, block, box_of_size(grid->blocks[block].cells));
        for (int64_t slab = 0; slab < slab_count(nodes) && all_are_well(&writer); slab++)
            write_nodes(&writer, zones[block], grid, block, slab_at(nodes, slab));
    }
    const Status status = writer_close(&writer);
    comm_finish(alone);
    free((void *)zones);
    return status;
}

/* This rank's first piece of the block from `first` on, or -1. */
static int next_piece(const Mesh *mesh, int block, int first)
{
    for (int piece = first; piece < mesh->piece_count; piece++)
        if (mesh->pieces[piece].block == block) return piece;
    return -1;
}

/* Collective. A piece of -1 writes nothing. */
static void write_piece(Writer *writer, const CgnsNode *zone, const Mesh *mesh, int block,
                        int piece, const CellSampler *samplers)
{
    const Box cells = piece >= 0 ? mesh->pieces[piece].cells : (Box){0};
    write_nodes(writer, zone, mesh->grid, block, own_nodes(mesh->grid, block, cells));
    const CgnsNode *solution = cgns_child(zone, CGNS_SOLUTION);
    double *values = NEW(double, box_count(cells));
    for (int child = 0; child < solution->child_count; child++) {
        if (solution->children[child]->data.type != CGNS_DOUBLE) continue;
        const CellSampler *sampler = samplers++;
        if (piece >= 0) sampler->fill(sampler->source, sampler->which, piece, values);
        write_box(writer, solution->children[child], cells, values);
    }
    free(values);
}

/* Collective. In each round, every rank writes one of its pieces of the block, if it has one. */
static void write_block(Writer *writer, const CgnsNode *zone, const Mesh *mesh, int block,
                        const CellSampler *samplers)
{
    int piece = next_piece(mesh, block, 0);
    while (all_are_well(writer)) {
        double any_piece = piece >= 0;
        comm_max(mesh->comm, &any_piece, 1);
        if (any_piece == 0) return;
        write_piece(writer, zone, mesh, block, piece, samplers);
        if (piece >= 0) piece = next_piece(mesh, block, piece + 1);
    }
}

Status cgns_arrays_write_cells(const AtomicFile *file, CgnsNode *base, const Mesh *mesh,
                               const CellSampler *samplers, int sampler_count, Error *error)
{
    const Grid *grid = mesh->grid;
    CgnsNode **zones = cgns_add_grid(base, grid);
    for (int block = 0; block < grid->block_count; block++) {
        CgnsNode *solution = cgns_add_solution(zones[block]);
        const Box cells = box_of_size(grid->blocks[block].cells);
        for (int array = 0; array < sampler_count; array++)
            cgns_add(solution, samplers[array].name, "DataArray_t",
                     cgns_doubles_over(cells, grid->dimension, NULL));
    }
    Writer writer = {.file = file, .comm = mesh->comm, .error = error};
    writer_open(&writer, base->parent);
    for (int block = 0; block < grid->block_count; block++)
        write_block(&writer, zones[block], mesh, block, samplers);
    free((void *)zones);
    return writer_close(&writer);
}
