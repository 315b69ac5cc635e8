#include "burble/grid/import/import.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/grid/connect/joiner.h"
#include "burble/grid/import/cgns_grid.h"
#include "burble/grid/import/map_file.h"
#include "burble/grid/import/plot3d.h"

static Status refuse_archive(ByteSource *source, Error *error)
{
    static const struct {
        const char *magic, *name;
    } archives[] = {
        {"PK\3\4", "zip"}, {"BZh", "bzip2"}, {"\3757zXZ", "xz"}, {"(\265/\375", "zstd"}};
    const ByteView head = byte_source_view(source, 0, 8);
    for (int n = 0; n < COUNT_OF(archives); n++)
        REQUIRE(head.count < 8 ||
                    memcmp(head.bytes, archives[n].magic, strlen(archives[n].magic)) != 0,
                error, "the file is packed with %s; unpack it, or use gzip", archives[n].name);
    return STATUS_OK;
}

static Status open_file(GridFile *file, const GridSettings *keys, const Log *log, Error *error)
{
    const char *path = keys->file;
    ByteSource source;
    TRY(byte_source_open(&source, path, error));
    const bool is_gzipped = source.gzip != NULL, is_cgns = cgns_grid_recognise(&source);
    Status status =
        is_cgns ? cgns_grid_open(file, &source, keys, log, error) : refuse_archive(&source, error);
    if (is_cgns || status != STATUS_OK)
        byte_source_release(&source);
    else
        status = plot3d_open(file, source, path, error);
    TRY(status);
    log_info(log, "%s: %s%s, %d block%s", path, is_gzipped ? "gzipped " : "", file->form,
             file->block_count, file->block_count > 1 ? "s" : "");
    return STATUS_OK;
}

static bool starts_with_path(const Error *error, const char *path)
{
    return strncmp(error->message, path, strlen(path)) == 0 && error->message[strlen(path)] == ':';
}

/* Faults in reading nodes name the file already. */
static Status naming_file(Status status, const char *path, Error *error)
{
    if (status != STATUS_OK && !starts_with_path(error, path)) error_prepend(error, "%s: ", path);
    return status;
}

static Status choose_span(Grid *grid, double roundoff, UpAxis up, Error *error)
{
    if (grid->dimension == 2) return STATUS_OK;
    grid->span_axis = up == UP_Z ? 1 : 2;
    return grid_detect_flat(grid, roundoff, error);
}

static void cover_span_planes(Grid *grid)
{
    const Regions gaps = cover_gaps(grid);
    for (int n = 0; n < gaps.count; n++) {
        if (!region_is_span_plane(grid, gaps.items[n])) continue;
        const char *name = face_outward(gaps.items[n].face) > 0 ? "span_max" : "span_min";
        APPEND(grid->patches, grid->patch_count,
               patch_of(gaps.items[n], name, "span", BOUNDARY_SYMMETRY));
    }
    free(gaps.items);
}

/* `cgns` is null unless the file is CGNS. */
static Status read_statements(const Statements *statements, const CgnsGrid *cgns,
                              const GridSettings *keys, Error *error)
{
    if (keys->map && cgns)
        log_notice(statements->log, "the boundaries and interfaces come from %s, not from %s",
                   keys->map, keys->file);
    if (keys->map) return map_file_state(statements, keys->map, error);
    return cgns ? naming_file(cgns_grid_state(cgns, statements, error), keys->file, error)
                : STATUS_OK;
}

static Status describe_faces(Grid *grid, const GridFile *file, const GridSettings *keys,
                             const Log *log, Error *error)
{
    Cover cover = cover_open(grid);
    const Statements statements = {grid, &cover, file->roundoff, log};
    const Status status = read_statements(&statements, cgns_grid_of(&file->nodes), keys, error);
    cover_close(&cover);
    TRY(status);
    cover_span_planes(grid);
    return naming_file(faces_join_coincident(grid, file->roundoff, error), keys->file, error);
}

Status grid_import(Grid *grid, double *roundoff, const Case *settings, const Log *log, Error *error)
{
    const GridSettings *keys = &settings->grid;
    GridFile file = {0};
    *grid = (Grid){0};
    Status status = open_file(&file, keys, log, error);
    if (status != STATUS_OK) {
        error_prepend(error, "%s: ", keys->file);
        return status;
    }
    *roundoff = file.roundoff;
    status = grid_adopt_file(grid, &file, keys, log, error);
    free(file.blocks);
    if (status == STATUS_OK)
        status = choose_span(grid, file.roundoff, settings->flow.up_axis, error);
    if (status == STATUS_OK) status = describe_faces(grid, &file, keys, log, error);
    if (status != STATUS_OK) grid_release(grid);
    return status;
}

Status grid_import_share(Grid *grid, const GridSettings *keys, const Comm *comm, Error *error)
{
    NodeSource *file = grid_share_adoption(grid, keys, comm);
    bool is_cgns = cgns_grid_of(file) != NULL;
    comm_broadcast(comm, 0, &is_cgns, sizeof is_cgns);
    const Status status = is_cgns ? cgns_grid_share(file, keys->file, comm, error)
                                  : plot3d_share(file, keys->file, comm, error);
    if (status != STATUS_OK) error_prepend(error, "%s, on rank %d: ", keys->file, comm_rank(comm));
    return status;
}
