#include "burble/io/cgns_arrays.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "burble/base/memory.h"
#include "burble/io/cgns_image.h"
#include "burble/io/cgns_layout.h"
#include "burble/io/cgns_reader.h"
#include "burble/io/slab.h"

/* The ranks exchange their values once they hold about this many each. */
enum { VALUES_A_ROUND = 1 << 19 };

/* The cells that this rank writes. With samplers, part n is the mesh's piece n. */
typedef struct {
    int block;
    Box cells;
} OwnCells;

/* A block's arrays are its coordinates and then the samplers'. They lie in the file in that order,
 * block after block, so every rank knows their addresses without the tree. */
typedef struct {
    const AtomicFile *file;
    const Case *settings;
    const Comm *comm;
    const Grid *grid;
    const CellSampler *samplers;
    int sampler_count;
    OwnCells *parts;
    int part_count;
    int64_t *starts; /* of each block, and last of what follows them */
    CgnsName *zone_names, *array_names;
    uLong *checksums; /* of this rank's values of each array */
    CgnsImage image;  /* on rank 0 */
} Writer;

static int array_count(const Writer *writer)
{
    return writer->grid->dimension + writer->sampler_count;
}

/* An array's values on some of a block's cells. A node belongs to the cell above it, or to the last
 * cell if there is none. */
static Box array_box(const Writer *writer, int block, int array, Box cells)
{
    const Grid *grid = writer->grid;
    for (int axis = 0; axis < grid->dimension && array < grid->dimension; axis++)
        cells.hi.at[axis] += cells.hi.at[axis] == grid->blocks[block].cells.at[axis];
    return cells;
}

static Box whole_array(const Writer *writer, int block, int array)
{
    return array_box(writer, block, array, box_of_size(writer->grid->blocks[block].cells));
}

static int64_t array_address(const Writer *writer, int block, int array)
{
    const int dimension = writer->grid->dimension, of_nodes = array < dimension ? array : dimension;
    const int64_t before = of_nodes * box_count(whole_array(writer, block, 0)) +
                           (array - of_nodes) * box_count(whole_array(writer, block, dimension));
    return writer->starts[block] + before * (int64_t)sizeof(double);
}

static void writer_prepare(Writer *writer)
{
    const int blocks = writer->grid->block_count;
    writer->starts = NEW(int64_t, blocks + 1);
    writer->starts[0] = CGNS_FIRST_ADDRESS;
    for (int block = 0; block < blocks; block++)
        writer->starts[block + 1] = array_address(writer, block, array_count(writer));
    writer->zone_names = NEW(CgnsName, blocks);
    writer->array_names = NEW(CgnsName, array_count(writer));
    writer->checksums = NEW(uLong, array_count(writer));
}

static void writer_release(Writer *writer)
{
    cgns_image_release(&writer->image);
    free(writer->checksums);
    free(writer->array_names);
    free(writer->zone_names);
    free(writer->starts);
    free(writer->parts);
}

static void add_arrays(Writer *writer, CgnsNode *zone, int block)
{
    const int dimension = writer->grid->dimension;
    CgnsNode *coordinates = cgns_child(zone, CGNS_COORDINATES);
    CgnsNode *solution = writer->samplers ? cgns_add_solution(zone) : NULL;
    for (int array = 0; array < array_count(writer); array++) {
        CgnsData data = cgns_doubles_over(whole_array(writer, block, array), dimension, NULL);
        data.address = array_address(writer, block, array);
        const CgnsNode *node =
            solution && array >= dimension
                ? cgns_add(solution, writer->samplers[array - dimension].name, "DataArray_t", data)
                : cgns_add(coordinates, cgns_coordinate_name(array), "DataArray_t", data);
        memcpy(writer->array_names[array].text, node->name, NAME_SIZE);
    }
    memcpy(writer->zone_names[block].text, zone->name, NAME_SIZE);
}

static Status create_image(Writer *writer, CgnsNode *base, Error *error)
{
    const int blocks = writer->grid->block_count;
    CgnsNode **zones = cgns_add_grid(base, writer->grid, writer->settings);
    for (int block = 0; block < blocks; block++)
        add_arrays(writer, zones[block], block);
    free((void *)zones);
    return cgns_image_create(&writer->image, base->parent, writer->starts[blocks], writer->file,
                             error);
}

static uLong add_to_checksum(uLong checksum, const double *values, Box box)
{
    return crc32_z(checksum, (const Bytef *)values, (size_t)box_count(box) * sizeof *values);
}

/* In runs that are as long as the box allows: all of it, its planes or its rows. */
static void put_box(Writer *writer, SharedFile *shared, int block, int array, Box box,
                    const double *values)
{
    writer->checksums[array] = add_to_checksum(writer->checksums[array], values, box);
    const Box whole = whole_array(writer, block, array);
    Box run_starts = box;
    int64_t run = 1;
    for (int axis = 0; axis < 3; axis++) {
        run *= box_size(box, axis);
        run_starts.hi.at[axis] = box.lo.at[axis] + 1;
        if (box_size(box, axis) < box_size(whole, axis)) break;
    }
    const int64_t address = array_address(writer, block, array);
    FOR_EACH_INDEX (start, run_starts)
        shared_file_put(shared, address + box_offset(whole, start) * (int64_t)sizeof *values,
                        values + box_offset(box, start), (size_t)run * sizeof *values);
}

static Status put_nodes(Writer *writer, SharedFile *shared, int block, Box nodes, Error *error)
{
    const int64_t count = box_count(nodes);
    Vec3 *points = NEW(Vec3, count);
    double *values = NEW(double, count);
    const Status status = grid_read_nodes(writer->grid, block, nodes, points, error);
    for (int axis = 0; axis < writer->grid->dimension; axis++) {
        for (int64_t node = 0; node < count; node++)
            values[node] = points[node].at[axis];
        put_box(writer, shared, block, axis, nodes, values);
    }
    free(values);
    free(points);
    return status;
}

static Status put_coordinates(Writer *writer, SharedFile *shared, Error *error)
{
    for (int n = 0; n < writer->part_count; n++) {
        const OwnCells part = writer->parts[n];
        const Box nodes = array_box(writer, part.block, 0, part.cells);
        for (int64_t slab = 0; slab < slab_count(nodes); slab++)
            TRY(put_nodes(writer, shared, part.block, slab_at(nodes, slab), error));
    }
    return STATUS_OK;
}

/* Collective. */
static void put_samples(Writer *writer, SharedFile *shared)
{
    const int dimension = writer->grid->dimension;
    const int64_t share = grid_cell_count(writer->grid) / comm_size(writer->comm);
    int64_t waiting = dimension * share;
    for (int number = 0; number < writer->sampler_count; number++, waiting += share) {
        if (waiting >= VALUES_A_ROUND) {
            shared_file_flush(shared);
            waiting = 0;
        }
        const CellSampler *sampler = &writer->samplers[number];
        for (int n = 0; n < writer->part_count; n++) {
            const OwnCells part = writer->parts[n];
            double *values = NEW(double, box_count(part.cells));
            sampler->fill(sampler->source, sampler->which, n, values);
            put_box(writer, shared, part.block, dimension + number, part.cells, values);
            free(values);
        }
    }
}

/* Collective. */
static Status put_all(Writer *writer, Error *error)
{
    SharedFile *shared = NULL;
    TRY(shared_file_create(&shared, writer->file, cgns_image_file_size(&writer->image),
                           writer->comm, error));
    cgns_image_put(&writer->image, shared);
    Error unread;
    const Status status = put_coordinates(writer, shared, &unread);
    put_samples(writer, shared);
    TRY(shared_file_close(shared, error));
    if (status != STATUS_OK) *error = unread;
    return comm_agree(writer->comm, status, error);
}

static Status read_array(const Writer *writer, const CgnsReader *reader, OwnCells part, int array,
                         uLong *checksum, Error *error)
{
    char *path = memory_printf("%s/%s/%s", writer->zone_names[part.block].text,
                               array < writer->grid->dimension ? CGNS_COORDINATES : CGNS_SOLUTION,
                               writer->array_names[array].text);
    const Box own = array_box(writer, part.block, array, part.cells);
    Status status = STATUS_OK;
    for (int64_t slab = 0; slab < slab_count(own) && status == STATUS_OK; slab++) {
        const Box box = slab_at(own, slab);
        double *values = NEW(double, box_count(box));
        status = cgns_reader_box(reader, path, whole_array(writer, part.block, array), box, values,
                                 error);
        *checksum = add_to_checksum(*checksum, values, box);
        free(values);
    }
    free(path);
    return status;
}

static Status compare_arrays(const Writer *writer, const CgnsReader *reader, uLong *found,
                             Error *error)
{
    for (int n = 0; n < writer->part_count; n++)
        for (int array = 0; array < array_count(writer); array++)
            TRY(read_array(writer, reader, writer->parts[n], array, &found[array], error));
    for (int array = 0; array < array_count(writer); array++)
        REQUIRE(found[array] == writer->checksums[array], error, "%s is not what was written",
                writer->array_names[array].text);
    return STATUS_OK;
}

/* This rank's values, through the HDF5 library. */
static Status read_back(const Writer *writer, Error *error)
{
    CgnsReader reader;
    uLong *found = NEW(uLong, array_count(writer));
    Status status = cgns_reader_open(&reader, writer->file->temporary, error);
    if (status == STATUS_OK) status = compare_arrays(writer, &reader, found, error);
    cgns_reader_close(&reader);
    free(found);
    if (status == STATUS_OK) return status;
    error_prepend(error, "cannot write %s: reading it back: ", writer->file->path);
    return STATUS_WRITE_FAILED;
}

/* Collective. The tree is checked first, since HDF5 can crash or hang on a damaged one. */
static Status write_and_verify(Writer *writer, CgnsNode *base, Error *error)
{
    const Comm *comm = writer->comm;
    const bool leads = comm_rank(comm) == 0;
    writer_prepare(writer);
    TRY(comm_agree(comm, leads ? create_image(writer, base, error) : STATUS_OK, error));
    comm_broadcast(comm, 0, writer->zone_names,
                   (size_t)writer->grid->block_count * sizeof(CgnsName));
    comm_broadcast(comm, 0, writer->array_names, (size_t)array_count(writer) * sizeof(CgnsName));
    TRY(put_all(writer, error));
    const Status status =
        leads ? cgns_image_verify(&writer->image, writer->file, error) : STATUS_OK;
    TRY(comm_agree(comm, status, error));
    return comm_agree(comm, read_back(writer, error), error);
}

Status cgns_arrays_write_cells(const AtomicFile *file, CgnsNode *base, const Case *settings,
                               const Mesh *mesh, const CellSampler *samplers, int sampler_count,
                               Error *error)
{
    Writer writer = {file,       settings, mesh->comm,
                     mesh->grid, samplers, .sampler_count = sampler_count};
    for (int n = 0; n < mesh->piece_count; n++)
        APPEND(writer.parts, writer.part_count,
               (OwnCells){mesh->pieces[n].block, mesh->pieces[n].cells});
    const Status status = write_and_verify(&writer, base, error);
    writer_release(&writer);
    return status;
}

Status cgns_arrays_write_alone(const AtomicFile *file, CgnsNode *base, const Case *settings,
                               const Grid *grid, Error *error)
{
    const Grid no_blocks = {0};
    Comm *alone = comm_alone();
    Writer writer = {file, settings, alone, .grid = grid ? grid : &no_blocks};
    for (int block = 0; block < writer.grid->block_count; block++)
        APPEND(writer.parts, writer.part_count,
               (OwnCells){block, box_of_size(writer.grid->blocks[block].cells)});
    const Status status = write_and_verify(&writer, base, error);
    writer_release(&writer);
    comm_finish(alone);
    return status;
}
