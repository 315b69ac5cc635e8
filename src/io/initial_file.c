/* The initial field from a solution or a checkpoint. */
#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/flow/initial/initial.h"
#include "burble/flow/turbulence/model.h"
#include "burble/io/cgns_layout.h"
#include "burble/io/cgns_match.h"
#include "burble/io/checksum_trailer.h"
#include "burble/io/solution.h"

/* Beyond this, scaling up a flow's compression would give extreme states. */
static const double LARGEST_EXPONENT = 2;

/* value -> to (value / from)^exponent, which keeps it positive. */
typedef struct {
    double from, to, exponent;
} Rescaling;

typedef struct {
    const Flow *flow;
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
static const char *name_in_file(const InitialFile *file, int block, Quantity unknown)
{
    if (unknown < QUANTITY_VELOCITY_X || unknown > QUANTITY_VELOCITY_Z)
        return quantity_name(file->flow, unknown);
    const int axis = file->match->blocks[block].coordinate[unknown - QUANTITY_VELOCITY_X];
    return axis < 0 ? NULL : quantity_name(file->flow, (Quantity)(QUANTITY_VELOCITY_X + axis));
}

static bool has_other_direction(const InitialFile *file, const FlowSettings *flow)
{
    const Vec3 direction = freestream_direction(flow);
    bool other = false;
    for (int axis = 0; axis < 3; axis++) {
        const char *name = name_in_file(file, 0, (Quantity)(QUANTITY_VELOCITY_X + axis));
        if (!name) continue;
        char *node = memory_printf(CGNS_REFERENCE "/%s", name);
        const double own = direction.at[axis];
        other |= fabs(cgns_reader_number(file->match->reader, node, own) - own) > 1e-9;
        free(node);
    }
    return other;
}

static void notice_differences(const InitialFile *file, const FlowSettings *flow, const Log *log)
{
    const CgnsMatch *match = file->match;
    const char *path = match->reader->path;
    if (match->spread) log_notice(log, "%s is a 2D solution; it is spread over the span", path);
    const double reynolds =
        cgns_reader_number(match->reader, CGNS_REFERENCE "/Reynolds", flow->reynolds);
    if (flow->viscosity != VISCOSITY_NONE && differ(reynolds, flow->reynolds))
        log_notice(log, "%s was made at Reynolds number %g, not %g; the flow will have to adjust",
                   path, reynolds, flow->reynolds);
    if (has_other_direction(file, flow) && !cgns_reader_has(match->reader, CGNS_MOTION))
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

/* One array of the file. */
typedef struct {
    const char *name;
    ScalarSign sign;
    Rescaling rescaling;
} FileArray;

static FileArray array_of(const InitialFile *file, int block, Quantity unknown)
{
    const char *name = name_in_file(file, block, unknown);
    if (unknown == QUANTITY_DENSITY) return (FileArray){name, SIGN_POSITIVE, file->density};
    if (unknown == QUANTITY_PRESSURE) return (FileArray){name, SIGN_POSITIVE, file->pressure};
    const bool is_scalar = unknown >= QUANTITY_SCALAR;
    return (FileArray){name,
                       .sign = is_scalar ? flow_scalar(file->flow, (int)unknown)->sign : SIGN_ANY};
}

static bool is_possible(ScalarSign sign, double value)
{
    return isfinite(value) &&
           (sign == SIGN_ANY || value > 0 || (sign == SIGN_NOT_NEGATIVE && value == 0));
}

static Status read_values(const InitialFile *file, const Piece *piece, FileArray array,
                          double *values, Error *error)
{
    TRY(cgns_match_read_cells(file->match, piece->block, array.name, piece->cells, values, error));
    const Rescaling rescaling = array.rescaling;
    FOR_EACH_INDEX (cell, piece->cells) {
        double *value = &values[box_offset(piece->cells, cell)];
        if (*value > 0 && rescaling.exponent != 0)
            *value = rescaling.to * pow(*value / rescaling.from, rescaling.exponent);
        REQUIRE(is_possible(array.sign, *value), error,
                "%s cannot start a run: %s is %g in cell (%d, %d, %d) of block %d",
                file->match->reader->path, array.name, *value, cell.i + 1, cell.j + 1, cell.k + 1,
                piece->block + 1);
    }
    return STATUS_OK;
}

static Status read_unknown(Flow *flow, const InitialFile *file, Quantity unknown, Error *error)
{
    const Mesh *mesh = file->mesh;
    for (int number = 0; number < mesh->piece_count; number++) {
        const Piece *piece = &mesh->pieces[number];
        const FileArray array = array_of(file, piece->block, unknown);
        if (!array.name) continue;
        double *values = NEW(double, box_count(piece->cells));
        const Status status = read_values(file, piece, array, values, error);
        if (status == STATUS_OK) mesh_import(mesh, number, flow_unknown(flow, unknown), values);
        free(values);
        TRY(status);
    }
    return STATUS_OK;
}

static bool file_has(const InitialFile *file, Quantity unknown)
{
    return cgns_match_has_cells(file->match, 0, quantity_name(file->flow, unknown));
}

static bool file_has_model(const InitialFile *file, const Model *model)
{
    for (int t = 0; t < model->scalar_count; t++)
        if (!cgns_match_has_cells(file->match, 0, model->scalars[t].name)) return false;
    return true;
}

/* The model whose eddy viscosity stands in for the scalars that the file lacks; or null. */
static const Model *other_model(const InitialFile *file)
{
    if (!file->flow->model || file_has_model(file, file->flow->model)) return NULL;
    for (ModelKind kind = MODEL_NONE + 1; kind < MODEL_KINDS; kind++)
        if (model_of(kind)->eddy_viscosity && file_has_model(file, model_of(kind)))
            return model_of(kind);
    return NULL;
}

/* Kinematic. `values` has room for all the model's scalars. */
static Status read_eddy_viscosity(const InitialFile *file, const Model *model, const Piece *piece,
                                  double *values, Error *error)
{
    const int64_t count = box_count(piece->cells);
    const double reynolds = cgns_reader_number(file->match->reader, CGNS_REFERENCE "/Reynolds",
                                               1 / file->flow->gas.viscosity);
    for (int t = 0; t < model->scalar_count; t++) {
        const FileArray array = {model->scalars[t].name, .sign = model->scalars[t].sign};
        TRY(read_values(file, piece, array, values + t * count, error));
    }
    for (int64_t n = 0; n < count; n++) {
        double scalars[MAX_SCALARS] = {0};
        for (int t = 0; t < model->scalar_count; t++)
            scalars[t] = values[t * count + n];
        values[n] = model->eddy_viscosity(scalars, 1 / reynolds);
    }
    return STATUS_OK;
}

/* Collective. Gives the case's model the eddy viscosity of the file's. */
static Status convert_model(Flow *flow, const InitialFile *file, const Model *model, const Log *log,
                            Error *error)
{
    const Mesh *mesh = file->mesh;
    const CellArray viscosity = {.fields = mesh_create_fields(mesh, 1)};
    Status status = STATUS_OK;
    for (int number = 0; number < mesh->piece_count && status == STATUS_OK; number++) {
        const Piece *piece = &mesh->pieces[number];
        const int64_t count = box_count(piece->cells);
        double *values = NEW(double, model->scalar_count *count);
        status = read_eddy_viscosity(file, model, piece, values, error);
        mesh_import(mesh, number, viscosity, values);
        free(values);
    }
    status = comm_agree(mesh->comm, status, error);
    if (status == STATUS_OK) {
        log_notice(log, "%s is from the other turbulence model; its eddy viscosity is kept",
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
        else if (!other_model(file))
            log_notice(log, "%s has no %s; it starts as it would without a file", path,
                       quantity_name(flow, unknown));
    }
    return STATUS_OK;
}

static Status read_matched(Flow *flow, InitialFile *file, const FlowSettings *settings,
                           const Log *log, Error *error)
{
    TRY(require_same_incidence(file->match->reader, settings, log, error));
    plan_rescaling(file, settings, log);
    notice_differences(file, settings, log);
    TRY(comm_agree(file->mesh->comm, read_unknowns(flow, file, log, error), error));
    flow_refresh(flow);
    const Model *other = other_model(file);
    return other ? convert_model(flow, file, other, log, error) : STATUS_OK;
}

static Status read_file(Flow *flow, const Mesh *mesh, const CgnsReader *reader,
                        const FlowSettings *settings, const Log *log, Error *error)
{
    CgnsMatch match;
    Status status =
        cgns_match_create(&match, reader, mesh->grid, MATCH_SAME_PLANE, mesh->comm, error);
    if (status == STATUS_OK)
        status = read_matched(flow, &(InitialFile){.flow = flow, .mesh = mesh, .match = &match},
                              settings, log, error);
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
