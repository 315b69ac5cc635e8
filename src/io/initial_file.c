/* The initial field from a solution or a checkpoint. */
#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/flow/initial/initial.h"
#include "burble/io/cgns_layout.h"
#include "burble/io/cgns_match.h"
#include "burble/io/checksum_trailer.h"
#include "burble/io/solution.h"
#include "burble/physics/sa.h"

/* Beyond this, scaling up a flow's compression would give extreme states. */
static const double LARGEST_EXPONENT = 2;

/* value -> to (value / from)^exponent, which keeps it positive. */
typedef struct {
    double from, to, exponent;
} Rescaling;

typedef struct {
    const Mesh *mesh;
    const CgnsMatch *match;
    Rescaling density, pressure;
} InitialFile;

static bool differ(double a, double b)
{
    return fabs(a - b) > 1e-12 * fmax(fabs(a), fabs(b));
}

/* Relative changes of density and pressure go with the square of the Mach number. This keeps the
 * pressure coefficient, to first order. */
static void plan_rescaling(InitialFile *file, const FlowSettings *flow, const Log *log)
{
    const CgnsReader *reader = file->match->reader;
    const double mach = cgns_reader_number(reader, CGNS_REFERENCE "/Mach", flow->mach);
    const double gamma =
        cgns_reader_number(reader, CGNS_REFERENCE "/SpecificHeatRatio", flow->gamma);
    if (!differ(mach, flow->mach) && !differ(gamma, flow->gamma)) return;
    const double from = 1 / (gamma * mach * mach), to = 1 / (flow->gamma * flow->mach * flow->mach);
    const double exponent = fmin(from / to, LARGEST_EXPONENT);
    file->density = (Rescaling){1, 1, exponent};
    file->pressure = (Rescaling){from, to, exponent};
    log_notice(log,
               "%s was made at Mach %g with gamma %g; its density and pressure are rescaled to "
               "Mach %g with gamma %g",
               reader->path, mach, gamma, flow->mach, flow->gamma);
}

/* The file's name for an unknown. Null for the velocity across a plane that is spread, which keeps
 * its free-stream value. */
static const char *name_in_file(const CgnsMatch *match, int block, Quantity unknown)
{
    if (unknown < QUANTITY_VELOCITY_X || unknown > QUANTITY_VELOCITY_Z)
        return quantity_name(unknown);
    const int axis = match->blocks[block].coordinate[unknown - QUANTITY_VELOCITY_X];
    return axis < 0 ? NULL : quantity_name((Quantity)(QUANTITY_VELOCITY_X + axis));
}

static bool has_other_direction(const CgnsMatch *match, const FlowSettings *flow)
{
    const Vec3 direction = freestream_direction(flow);
    bool other = false;
    for (int axis = 0; axis < 3; axis++) {
        const char *name = name_in_file(match, 0, (Quantity)(QUANTITY_VELOCITY_X + axis));
        if (!name) continue;
        char *node = memory_printf(CGNS_REFERENCE "/%s", name);
        const double own = direction.at[axis];
        other |= fabs(cgns_reader_number(match->reader, node, own) - own) > 1e-9;
        free(node);
    }
    return other;
}

static void notice_differences(const CgnsMatch *match, const FlowSettings *flow, const Log *log)
{
    const char *path = match->reader->path;
    if (match->spread) log_notice(log, "%s is a 2D solution; it is spread over the span", path);
    const double reynolds =
        cgns_reader_number(match->reader, CGNS_REFERENCE "/Reynolds", flow->reynolds);
    if (flow->viscosity != VISCOSITY_NONE && differ(reynolds, flow->reynolds))
        log_notice(log, "%s was made at Reynolds number %g, not %g; the flow will have to adjust",
                   path, reynolds, flow->reynolds);
    if (has_other_direction(match, flow) && !cgns_reader_has(match->reader, CGNS_MOTION))
        log_notice(log, "%s was made at other flow angles; the flow will have to adjust", path);
}

/* Its whole far field comes from the angle of that moment, and would take long to leave. */
static Status require_same_incidence(const CgnsReader *reader, const FlowSettings *flow,
                                     const Log *log, Error *error)
{
    if (!cgns_reader_has(reader, CGNS_MOTION)) return STATUS_OK;
    const double alpha = cgns_reader_number(reader, CGNS_MOTION "/Alpha", flow->alpha);
    REQUIRE(fabs(remainder(alpha - flow->alpha, 360)) <= 0.01, error,
            "%s is from a moving grid whose pitch had brought alpha to %.6g, but flow.alpha is %g; "
            "give that angle, or go on with the motion by --resume",
            reader->path, alpha, flow->alpha);
    log_notice(log, "%s is from a moving grid; only its field is taken, not its motion",
               reader->path);
    return STATUS_OK;
}

static bool is_possible(Quantity unknown, double value)
{
    if (unknown == QUANTITY_DENSITY || unknown == QUANTITY_PRESSURE || unknown == QUANTITY_OMEGA)
        return isfinite(value) && value > 0;
    return isfinite(value) && (unknown != QUANTITY_K || value >= 0);
}

static Status read_values(const InitialFile *file, const Piece *piece, Quantity unknown,
                          const char *name, double *values, Error *error)
{
    TRY(cgns_match_read_cells(file->match, piece->block, name, piece->cells, values, error));
    const bool is_rescaled = unknown == QUANTITY_DENSITY || unknown == QUANTITY_PRESSURE;
    const Rescaling rescaling = unknown == QUANTITY_DENSITY ? file->density : file->pressure;
    FOR_EACH_INDEX (cell, piece->cells) {
        double *value = &values[box_offset(piece->cells, cell)];
        if (is_rescaled && *value > 0 && rescaling.exponent != 0)
            *value = rescaling.to * pow(*value / rescaling.from, rescaling.exponent);
        REQUIRE(is_possible(unknown, *value), error,
                "%s cannot start a run: %s is %g in cell (%d, %d, %d) of block %d",
                file->match->reader->path, name, *value, cell.i + 1, cell.j + 1, cell.k + 1,
                piece->block + 1);
    }
    return STATUS_OK;
}

static Status read_unknown(Flow *flow, const InitialFile *file, Quantity unknown, Error *error)
{
    const Mesh *mesh = file->mesh;
    for (int number = 0; number < mesh->piece_count; number++) {
        const Piece *piece = &mesh->pieces[number];
        const char *name = name_in_file(file->match, piece->block, unknown);
        if (!name) continue;
        double *values = NEW(double, box_count(piece->cells));
        const Status status = read_values(file, piece, unknown, name, values, error);
        if (status == STATUS_OK) mesh_import(mesh, number, flow_unknown(flow, unknown), values);
        free(values);
        TRY(status);
    }
    return STATUS_OK;
}

static bool file_has(const InitialFile *file, Quantity unknown)
{
    return cgns_match_has_cells(file->match, 0, quantity_name(unknown));
}

static bool has_other_model(const Flow *flow, const InitialFile *file)
{
    const bool has_sa = file_has(file, QUANTITY_NU_TILDE);
    const bool has_sst = file_has(file, QUANTITY_K) && file_has(file, QUANTITY_OMEGA);
    if (flow_has(flow, QUANTITY_NU_TILDE)) return has_sst && !has_sa;
    return flow_has(flow, QUANTITY_K) && has_sa && !has_sst;
}

static Status read_named(const InitialFile *file, const Piece *piece, Quantity unknown,
                         double *values, Error *error)
{
    return read_values(file, piece, unknown, quantity_name(unknown), values, error);
}

/* Kinematic. `spare` is as long as `values`. */
static Status read_eddy_viscosity(const Flow *flow, const InitialFile *file, const Piece *piece,
                                  double *values, double *spare, Error *error)
{
    const int64_t count = box_count(piece->cells);
    if (file_has(file, QUANTITY_NU_TILDE)) {
        const double reynolds = cgns_reader_number(file->match->reader, CGNS_REFERENCE "/Reynolds",
                                                   1 / flow->gas.viscosity);
        TRY(read_named(file, piece, QUANTITY_NU_TILDE, values, error));
        for (int64_t n = 0; n < count; n++)
            values[n] = fmax(values[n], 0) * sa_fv1(pack_of(values[n] * reynolds))[0];
        return STATUS_OK;
    }
    TRY(read_named(file, piece, QUANTITY_K, values, error));
    TRY(read_named(file, piece, QUANTITY_OMEGA, spare, error));
    for (int64_t n = 0; n < count; n++)
        values[n] /= spare[n];
    return STATUS_OK;
}

/* Collective. Gives the case's model the eddy viscosity of the file's. */
static Status convert_model(Flow *flow, const InitialFile *file, const Log *log, Error *error)
{
    const Mesh *mesh = file->mesh;
    const CellArray viscosity = {.fields = mesh_create_fields(mesh, 1)};
    Status status = STATUS_OK;
    for (int number = 0; number < mesh->piece_count && status == STATUS_OK; number++) {
        const Piece *piece = &mesh->pieces[number];
        const int64_t count = box_count(piece->cells);
        double *values = NEW(double, 2 * count);
        status = read_eddy_viscosity(flow, file, piece, values, values + count, error);
        mesh_import(mesh, number, viscosity, values);
        free(values);
    }
    status = comm_agree(mesh->comm, status, error);
    if (status == STATUS_OK) {
        log_notice(log,
                   "%s is from the other turbulence model; its eddy viscosity is kept, which for "
                   "SST is taken as k / omega",
                   file->match->reader->path);
        initial_set_eddy_viscosity(flow, viscosity.fields);
    }
    mesh_release_fields(mesh, viscosity.fields);
    return status;
}

static Status read_unknowns(Flow *flow, const InitialFile *file, const Log *log, Error *error)
{
    const char *path = file->match->reader->path;
    REQUIRE(file_has(file, QUANTITY_DENSITY), error,
            "%s holds no flow field; give a solution.cgns or a checkpoint.cgns", path);
    for (Quantity unknown = QUANTITY_DENSITY; unknown < QUANTITY_TEMPERATURE; unknown++) {
        if (!flow_has(flow, unknown)) continue;
        if (unknown <= QUANTITY_PRESSURE || file_has(file, unknown))
            TRY(read_unknown(flow, file, unknown, error));
        else if (!has_other_model(flow, file))
            log_notice(log, "%s has no %s; it starts as it would without a file", path,
                       quantity_name(unknown));
    }
    return STATUS_OK;
}

static Status read_matched(Flow *flow, InitialFile *file, const FlowSettings *settings,
                           const Log *log, Error *error)
{
    TRY(require_same_incidence(file->match->reader, settings, log, error));
    plan_rescaling(file, settings, log);
    notice_differences(file->match, settings, log);
    TRY(comm_agree(file->mesh->comm, read_unknowns(flow, file, log, error), error));
    flow_refresh(flow);
    return has_other_model(flow, file) ? convert_model(flow, file, log, error) : STATUS_OK;
}

static Status read_file(Flow *flow, const Mesh *mesh, const CgnsReader *reader,
                        const FlowSettings *settings, const Log *log, Error *error)
{
    CgnsMatch match;
    Status status =
        cgns_match_create(&match, reader, mesh->grid, MATCH_SAME_PLANE, mesh->comm, error);
    if (status == STATUS_OK)
        status =
            read_matched(flow, &(InitialFile){.mesh = mesh, .match = &match}, settings, log, error);
    cgns_match_release(&match);
    return status;
}

Status solution_read_initial(Flow *flow, const Mesh *mesh, const Case *settings, const Log *log,
                             Error *error)
{
    const char *path = settings->initial.file;
    const TrailerState trailer = checksum_trailer_check(path, mesh->comm, error);
    if (trailer == TRAILER_BROKEN || trailer == TRAILER_NEWER) return STATUS_BAD_INPUT;
    CgnsReader reader;
    Status status = comm_agree(mesh->comm, cgns_reader_open(&reader, path, error), error);
    if (status == STATUS_OK) status = read_file(flow, mesh, &reader, &settings->flow, log, error);
    cgns_reader_close(&reader);
    return status;
}
