#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/io/cgns_arrays.h"
#include "burble/io/cgns_layout.h"
#include "burble/io/checkpoint_format.h"
#include "burble/io/checksum_trailer.h"

static void export_array(const void *source, int array, int piece, double *values)
{
    const CheckpointContents *contents = source;
    mesh_export(contents->mesh, piece, contents->arrays[array], values);
}

/* Collective. */
static Checksum sum_array(const Mesh *mesh, CellArray array)
{
    uint64_t own = 0;
    for (int piece = 0; piece < mesh->piece_count; piece++) {
        double *values = NEW(double, box_count(mesh->pieces[piece].cells));
        mesh_export(mesh, piece, array, values);
        own += checkpoint_hash(mesh, piece, values);
        free(values);
    }
    return checkpoint_checksum(own, mesh->comm);
}

/* An item is found again by its name, so CGNS must take that as it is. */
static Status require_name(const CgnsNode *node, const char *name, Error *error)
{
    if (strcmp(node->name, name) == 0) return STATUS_OK;
    return FAILURE(error, STATUS_WRITE_FAILED,
                   "cannot write a checkpoint: the name '%s' is repeated or not a CGNS name", name);
}

static CgnsNode *add_section(CgnsNode *parent, const char *name)
{
    return cgns_add_group(parent, name, "UserDefinedData_t");
}

/* Collective. */
static Status add_checksums(CgnsNode *section, const CheckpointContents *contents, Error *error)
{
    for (int number = 0; number < contents->array_count; number++) {
        const CellArray array = contents->arrays[number];
        const Checksum checksum = sum_array(contents->mesh, array);
        TRY(require_name(cgns_add_text(section, array.name, "Descriptor_t", checksum.digits),
                         array.name, error));
    }
    return STATUS_OK;
}

static Status add_replicated(CgnsNode *group, const CheckpointContents *contents, Error *error)
{
    CgnsNode *section = add_section(group, CHECKPOINT_SCALARS);
    for (int number = 0; number < contents->scalar_count; number++) {
        const NamedScalar *scalar = &contents->scalars[number];
        TRY(require_name(cgns_add_doubles(section, scalar->name, scalar->value, 1), scalar->name,
                         error));
    }
    section = add_section(group, CHECKPOINT_SERIES);
    for (int number = 0; number < contents->series_count; number++) {
        const NamedSeries *series = &contents->series[number];
        const CgnsNode *node =
            series->count > 0
                ? cgns_add_doubles(section, series->name, series->values, series->count)
                : add_section(section, series->name); /* CGNS has no empty arrays */
        TRY(require_name(node, series->name, error));
    }
    section = add_section(group, CHECKPOINT_TEXTS);
    for (int number = 0; number < contents->text_count; number++) {
        const NamedText *text = &contents->texts[number];
        TRY(require_name(cgns_add_text(section, text->name, "Descriptor_t", text->text), text->name,
                         error));
    }
    return STATUS_OK;
}

static Status write_temporary(const AtomicFile *file, CgnsNode *root,
                              const CheckpointContents *contents, Error *error)
{
    const Mesh *mesh = contents->mesh;
    const int dimension = mesh->grid->dimension;
    CgnsNode *base = cgns_add_base(root, dimension, dimension, contents->settings);
    cgns_add_reference_state(base, contents->settings);
    cgns_add_motion(base, contents->settings, contents->time);
    CgnsNode *group = add_section(base, CHECKPOINT_GROUP);
    cgns_add_ints(group, "FormatVersion", "DataArray_t", (const int[]){CHECKPOINT_FORMAT}, 1);
    TRY(add_checksums(add_section(group, CHECKPOINT_CHECKSUMS), contents, error));
    Status status = comm_rank(mesh->comm) == 0 ? add_replicated(group, contents, error) : STATUS_OK;
    TRY(comm_agree(mesh->comm, status, error));

    CellSampler *samplers = NEW(CellSampler, contents->array_count);
    for (int array = 0; array < contents->array_count; array++)
        samplers[array] =
            (CellSampler){contents->arrays[array].name, export_array, contents, array};
    status = cgns_arrays_write_cells(file, base, contents->settings, mesh, samplers,
                                     contents->array_count, error);
    free(samplers);
    return status;
}

/* A damaged checkpoint is overwritten, so that it never displaces a sound previous one. */
static Status put_in_place(const AtomicFile *file, const char *directory, const Comm *comm,
                           Error *error)
{
    const TrailerState current = checksum_trailer_check(file->path, comm, error);
    const bool keep = current == TRAILER_SOUND || current == TRAILER_NEWER;
    char *previous = memory_printf("%s/" CHECKPOINT_PREVIOUS_NAME, directory);
    const Status status =
        comm_rank(comm) == 0 ? atomic_file_commit(file, keep ? previous : NULL, error) : STATUS_OK;
    free(previous);
    return comm_agree(comm, status, error);
}

Status checkpoint_write(const char *directory, const CheckpointContents *contents, Error *error)
{
    const Mesh *mesh = contents->mesh;
    TRY(solution_require_fit(mesh->grid, error));
    char *path = memory_printf("%s/" CHECKPOINT_NAME, directory);
    AtomicFile file = atomic_file_create(path);
    free(path);
    CgnsNode *root = cgns_tree_create();
    Status status = write_temporary(&file, root, contents, error);
    cgns_tree_release(root);
    if (status == STATUS_OK) status = checksum_trailer_append(&file, mesh->comm, error);
    if (status == STATUS_OK) status = put_in_place(&file, directory, mesh->comm, error);
    atomic_file_release(&file);
    comm_barrier(mesh->comm);
    return status;
}
