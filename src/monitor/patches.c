/* The forces, mass flow and heat flow of each label, and the total moments about the three axes. */
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/monitor/boundary_flows.h"
#include "burble/monitor/labels.h"
#include "burble/monitor/mass_flows.h"
#include "burble/monitor/statistics.h"

/* The values of a label: every Force, and then these. */
enum { MOMENTS = FORCE_COUNT, HEAT_FLOW = MOMENTS + 3, MASS_FLOW, VALUES, NO_COLUMN = -1 };

typedef struct {
    int columns[VALUES]; /* in the history */
    double energy_flow;  /* through its openings at the job's end; NaN until it is measured */
} Record;

typedef struct {
    Watch *watch;
    Labels labels;
    Record *records;
    int total_moments; /* the first of three columns */
    int wall_labels;
    bool has_heat_transfer;
    MassFlows *mass_flows;
} Patches;

static const char *value_name(int value)
{
    static const char *const names[] = {"cmx", "cmy", "cmz", "heat_flow", "mass_flow"};
    return value < FORCE_COUNT ? force_name((Force)value) : names[value - MOMENTS];
}

static bool has_value(const Label *label, int value)
{
    if (value == MASS_FLOW) return label->has_openings;
    return value == HEAT_FLOW ? label->has_isothermal_walls : label->has_walls;
}

/* The forces of the only wall are the totals, and need no columns of their own. */
static bool is_total(const Patches *patches, const Label *label, int value)
{
    return value < HEAT_FLOW && patches->wall_labels == 1 && !label->has_uncounted_walls;
}

static int total_column(const Patches *patches, int value)
{
    return value < FORCE_COUNT ? HISTORY_FORCES + value : patches->total_moments + value - MOMENTS;
}

static int add_column(const Patches *patches, const Label *label, int value)
{
    if (!has_value(label, value)) return NO_COLUMN;
    if (is_total(patches, label, value)) return total_column(patches, value);
    char name[2 * NAME_SIZE];
    snprintf(name, sizeof name, "%s.%s", label->text, value_name(value));
    return history_add_column(&patches->watch->history, name, true);
}

static void add_columns(Patches *patches)
{
    History *history = &patches->watch->history;
    patches->total_moments = history->column_count;
    for (int axis = 0; axis < 3; axis++)
        history_add_column(history, value_name(MOMENTS + axis), patches->wall_labels > 0);
    for (int n = 0; n < patches->labels.count; n++) {
        patches->records[n].energy_flow = NAN;
        for (int value = 0; value < VALUES; value++)
            patches->records[n].columns[value] =
                add_column(patches, &patches->labels.list[n], value);
    }
}

/* The sums are the three total moments, and then the values of each label. */
static Status create(MonitorNeeds *needs, Watch *watch, void *context, Error *error)
{
    (void)context, (void)error;
    const Labels labels = labels_create(watch->mesh->grid, watch->log);
    Patches *patches = NEW(Patches, 1);
    *patches = (Patches){watch, labels, NEW(Record, labels.count),
                         .mass_flows = mass_flows_create(watch->flow)};
    for (int n = 0; n < labels.count; n++) {
        patches->wall_labels += labels.list[n].has_walls;
        patches->has_heat_transfer |= labels.list[n].has_isothermal_walls;
    }
    add_columns(patches);
    *needs = (MonitorNeeds){patches, 3 + VALUES * labels.count};
    return STATUS_OK;
}

static void release(void *self)
{
    Patches *patches = self;
    mass_flows_release(patches->mass_flows);
    labels_release(&patches->labels);
    free(patches->records);
    free(patches);
}

static void sample_walls(const Patches *patches, int first, int count, double *sums)
{
    const Watch *watch = patches->watch;
    const WallFace *faces = watch->mesh->wall_faces + first;
    const WallLoad *loads = watch->loads + first;
    const Patch *patch = &watch->mesh->grid->patches[faces->patch];
    const Forces forces = forces_integrate(&watch->now, faces, loads, count);
    double *own = sums + 3 + VALUES * patches->labels.of_patch[faces->patch];
    for (int force = 0; force < FORCE_COUNT; force++)
        own[force] += forces.pressure[force] + forces.viscous[force];
    for (int axis = 0; axis < 3; axis++) {
        own[MOMENTS + axis] += forces.moment.at[axis];
        if (patch_is_in_forces(patch)) sums[axis] += forces.moment.at[axis];
    }
    for (int n = 0; n < count && patch->values.wall_temperature > 0; n++)
        own[HEAT_FLOW] += loads[n].heat_flux * vec3_norm(faces[n].area);
}

static void sample(void *self, const MonitorStep *step, double *sums)
{
    (void)step;
    const Patches *patches = self;
    const Mesh *mesh = patches->watch->mesh;
    for (int first = 0, count = 0; first < mesh->wall_face_count; first += count) {
        count = faces_of_first_patch(mesh->wall_faces + first, mesh->wall_face_count - first);
        sample_walls(patches, first, count, sums);
    }
    double *mass = NEW(double, mesh->grid->patch_count);
    mass_flows_measure(patches->mass_flows, mass);
    for (int p = 0; p < mesh->grid->patch_count; p++)
        if (patches->labels.of_patch[p] >= 0)
            sums[3 + VALUES * patches->labels.of_patch[p] + MASS_FLOW] += mass[p];
    free(mass);
}

static void record(void *self, const MonitorStep *step, const double *sums)
{
    (void)step;
    const Patches *patches = self;
    double *row = patches->watch->history.last;
    memcpy(row + patches->total_moments, sums, 3 * sizeof *sums);
    for (int n = 0; n < patches->labels.count; n++) {
        const int *columns = patches->records[n].columns;
        for (int value = 0; value < VALUES; value++)
            if (columns[value] >= patches->total_moments + 3)
                row[columns[value]] = sums[3 + VALUES * n + value];
    }
}

/* It includes conduction and the work of the stresses, so it takes a whole residual. */
static void measure_energy_flows(const Patches *patches)
{
    const Labels *labels = &patches->labels;
    BoundaryFlows flows = boundary_flows_measure(patches->watch->flow);
    double *sums = NEW(double, labels->count);
    for (const FaceFlow *face = flows.faces; face < flows.faces + flows.count; face++)
        if (face->is_open && labels->of_patch[face->column->patch] >= 0)
            sums[labels->of_patch[face->column->patch]] += face->out.at[EQUATION_ENERGY];
    comm_sum(patches->watch->mesh->comm, sums, labels->count);
    for (int n = 0; n < labels->count; n++)
        patches->records[n].energy_flow = sums[n];
    free(sums);
    boundary_flows_release(&flows);
}

static void print_walls(const Patches *patches)
{
    const Watch *watch = patches->watch;
    for (int n = 0; n < patches->labels.count; n++) {
        const Label *label = &patches->labels.list[n];
        const int *columns = patches->records[n].columns;
        if (!label->has_walls || is_total(patches, label, FORCE_CD)) continue;
        log_info(watch->log, "'%s'%s: %s cl %.5f  cd %.6f", label->text,
                 label->has_counted_walls ? "" : ", not in the totals",
                 watch_series(watch, columns[FORCE_CD]).count > 0 ? "mean" : "last",
                 watch_value(watch, columns[FORCE_CL]), watch_value(watch, columns[FORCE_CD]));
    }
}

static void check(void *self, bool is_end)
{
    const Patches *patches = self;
    if (!is_end) return;
    if (patches->has_heat_transfer) measure_energy_flows(patches);
    if (patches->watch->log->out) print_walls(patches);
}

typedef struct {
    char text[4 * NAME_SIZE];
} Path;

static Path path_of(const Label *label, const char *before, const char *name, const char *after)
{
    Path path;
    char *start = output_path("patches", label->text, before);
    snprintf(path.text, sizeof path.text, "%s%s%s", start, name, after);
    free(start);
    return path;
}

static void summarise_label(const Patches *patches, int n, Output *output)
{
    const Watch *watch = patches->watch;
    const Label *label = &patches->labels.list[n];
    const Record *own = &patches->records[n];
    output_add_text(output, path_of(label, "", "kind", "").text,
                    label->kind == BOUNDARY_UNSET ? "mixed" : boundary_kind_name(label->kind));
    output_add_number(output, path_of(label, "", "in_forces", "").text, label->has_counted_walls);
    for (int value = 0; value < HEAT_FLOW && label->has_walls; value++)
        output_add_statistics(output, path_of(label, "forces.", value_name(value), "").text, watch,
                              own->columns[value]);
    for (int value = HEAT_FLOW; value < VALUES; value++) {
        const int column = own->columns[value];
        output_add_number(output, path_of(label, "", value_name(value), "").text,
                          column == NO_COLUMN ? 0 : watch->history.last[column]);
        if (column != NO_COLUMN && watch_series(watch, column).count > 0)
            output_add_statistics(output, path_of(label, "", value_name(value), "_statistics").text,
                                  watch, column);
    }
    if (label->has_openings && patches->has_heat_transfer)
        output_add_number(output, path_of(label, "", "energy_flow", "").text, own->energy_flow);
}

static void write_summary(void *self, Output *output)
{
    const Patches *patches = self;
    for (int value = 0; value < HEAT_FLOW; value++) {
        char path[NAME_SIZE];
        snprintf(path, sizeof path, "forces.%s", value_name(value));
        output_add_statistics(output, path, patches->watch, total_column(patches, value));
    }
    for (int n = 0; n < patches->labels.count; n++)
        summarise_label(patches, n, output);
}

const MonitorType patches_monitor = {.create = create,
                                     .release = release,
                                     .sample = sample,
                                     .record = record,
                                     .check = check,
                                     .write_summary = write_summary};
