#include "burble/io/summary.h"

#include <cjson/cJSON.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/base/number.h"
#include "burble/base/text.h"
#include "burble/io/atomic_file.h"
#include "burble/io/run_directory.h"
#include "burble/monitor/statistics.h"

/* A lift that varies by less than this is round-off, whatever its spectrum. */
static const double min_lift_rms = 1e-10;

Summary summary_create(const Monitors *monitors, Status status, const char *reason, Cost cost)
{
    const Watch *watch = &monitors->watch;
    Summary summary = {.status = status,
                       .reason = reason,
                       .monitors = monitors,
                       .averaged = watch_series(watch, HISTORY_FORCES + FORCE_CL),
                       .strouhal = NAN,
                       .cost = cost};
    if (summary.averaged.count == 0) return summary;
    for (int force = 0; force < FORCE_COUNT; force++)
        summary.forces[force] = watch_statistics(watch, HISTORY_FORCES + force);
    if (summary.forces[FORCE_CL].rms > min_lift_rms)
        summary.strouhal =
            series_frequency(summary.averaged) * monitors->watch.settings->reference.length;
    return summary;
}

/* A coefficient's mean if there is one, else its last value, times a scale. */
static Statistics scaled(const Summary *summary, Force force, double scale)
{
    const Statistics *of = &summary->forces[force];
    if (summary->averaged.count > 0)
        return (Statistics){scale * of->mean, scale * of->rms, scale * of->ci95};
    return (Statistics){scale * summary->monitors->watch.history.last[HISTORY_FORCES + force], NAN,
                        NAN};
}

SiResults summary_in_si(const Summary *summary)
{
    const Case *settings = summary->monitors->watch.settings;
    const Grid *grid = summary->monitors->watch.mesh->grid;
    const double metres = settings->flow.length_unit, speed = settings->flow.speed;
    const double density = freestream_density(&settings->flow);
    const double square_metres = grid->flat ? metres / grid->span : metres * metres;
    const double mass_flow = density * speed * square_metres;
    const double force = 0.5 * mass_flow * speed * settings->reference.area;
    const double length = settings->reference.length * metres;
    return (SiResults){.lift = scaled(summary, FORCE_CL, force),
                       .drag = scaled(summary, FORCE_CD, force),
                       .moment = scaled(summary, FORCE_CM, force * length),
                       .frequency = summary->strouhal * speed / length,
                       .speed = speed,
                       .density = density,
                       .time_unit = metres / speed,
                       .force_unit = force,
                       .mass_flow_unit = mass_flow,
                       .heat_flow_unit = mass_flow * speed * speed};
}

/* cJSON's own numbers can lose the last bit. JSON has no NaN or infinity. */
static void add_number(cJSON *object, const char *name, double value)
{
    cJSON_AddRawToObject(object, name, isfinite(value) ? number_format(value).text : "null");
}

static cJSON *json_text(const char *text)
{
    char *printable = text_printable(text ? text : "");
    cJSON *item = cJSON_CreateString(printable);
    free(printable);
    return item;
}

static void add_text(cJSON *object, const char *name, const char *text)
{
    cJSON_AddItemToObject(object, name, json_text(text));
}

static const char *status_name(Status status)
{
    if (status == STATUS_OK) return "finished";
    return status == STATUS_STOPPED ? "stopped" : "diverged";
}

static void add_state(cJSON *root, const Summary *summary)
{
    const Monitors *monitors = summary->monitors;
    const TimeSettings *time = &monitors->watch.settings->time;
    const double *last = monitors->watch.history.last;
    add_text(root, "title", monitors->watch.settings->title);
    add_text(root, "version", BURBLE_VERSION);
    add_text(root, "status", status_name(summary->status));
    if (summary->status != STATUS_OK) add_text(root, "reason", summary->reason);
    add_number(root, "step", last[HISTORY_STEP]);
    add_number(root, "time", last[HISTORY_TIME]);
    add_number(root, "cells", (double)grid_cell_count(monitors->watch.mesh->grid));
    add_number(root, "ranks", comm_size(monitors->watch.mesh->comm));
    add_number(root, "residual", last[HISTORY_RESIDUAL]);
    add_number(root, "residual_drop", last[HISTORY_RESIDUAL_DROP]);
    if (time->method == METHOD_STEADY) cJSON_AddBoolToObject(root, "converged", summary->converged);
    add_number(root, "retries", monitors->tally.retries);
    add_number(root, "fallback_faces", monitors->tally.fallback_faces);
    add_number(root, "missed_residual_drop", monitors->tally.missed_steps);
}

static void add_warnings(cJSON *array, const Warnings *list)
{
    for (int n = 0; list && n < list->count; n++)
        if (list->items[n].holds) cJSON_AddItemToArray(array, json_text(list->items[n].text));
}

/* Cuts a path at its first dot that no backslash protects, and drops the backslashes before that.
 * Returns the rest, or null. */
static char *split_path(char *path)
{
    char *from = path;
    for (; *from && *from != '.'; from++) {
        if (*from == '\\') from++;
        *path++ = *from;
    }
    char *rest = *from ? from + 1 : NULL;
    *path = '\0';
    return rest;
}

/* The entry's path names the objects that hold it, which are made as needed. */
static void add_entry(cJSON *object, const OutputEntry *entry)
{
    char *path = memory_printf("%s", entry->path), *name = path;
    for (char *rest; (rest = split_path(name)); name = rest) {
        cJSON *inner = cJSON_GetObjectItemCaseSensitive(object, name);
        object = inner ? inner : cJSON_AddObjectToObject(object, name);
    }
    if (entry->text)
        add_text(object, name, entry->text);
    else
        add_number(object, name, entry->number);
    free(path);
}

static void add_monitors(cJSON *root, const Monitors *monitors)
{
    Output output = monitors_summary(monitors);
    for (int n = 0; n < output.entry_count; n++)
        add_entry(root, &output.entries[n]);
    output_release(&output);
}

static void add_si(cJSON *si, SiResults results)
{
    add_number(si, "lift", results.lift.mean);
    add_number(si, "lift_ci95", results.lift.ci95);
    add_number(si, "drag", results.drag.mean);
    add_number(si, "drag_ci95", results.drag.ci95);
    add_number(si, "moment", results.moment.mean);
    add_number(si, "moment_ci95", results.moment.ci95);
    add_number(si, "frequency", results.frequency);
    add_number(si, "speed", results.speed);
    add_number(si, "density", results.density);
    add_number(si, "time_unit", results.time_unit);
    add_number(si, "force_unit", results.force_unit);
    add_number(si, "mass_flow_unit", results.mass_flow_unit);
    add_number(si, "heat_flow_unit", results.heat_flow_unit);
}

static void add_averaging(cJSON *averaging, const Summary *summary)
{
    const Series *series = &summary->averaged;
    const Monitors *monitors = summary->monitors;
    add_number(averaging, "from", series->times[0]);
    add_number(averaging, "steps", (double)series->count);
    add_number(averaging, "fields_from",
               window_is_open(&monitors->watch.window) ? monitors->watch.window.first_time : NAN);
}

static void add_timing(cJSON *timing, const Cost *cost)
{
    add_number(timing, "setup_seconds", cost->setup_seconds);
    add_number(timing, "solve_seconds", cost->solve_seconds);
    add_number(timing, "write_seconds", cost->write_seconds);
    add_number(timing, "steps", (double)cost->steps);
    add_number(timing, "subiterations", (double)cost->subiterations);
    cJSON *kernels = cJSON_AddObjectToObject(timing, "kernels");
    for (int n = 0; n < MARCH_KERNELS; n++)
        add_number(kernels, cost->kernels[n].name, cost->kernels[n].seconds);
}

static void add_memory(cJSON *memory, const Summary *summary)
{
    const double cells = (double)grid_cell_count(summary->monitors->watch.mesh->grid);
    add_number(memory, "peak_bytes", summary->cost.peak_bytes);
    add_number(memory, "bytes_per_cell", round(summary->cost.peak_bytes / cells));
}

static char *format_summary(const Summary *summary)
{
    cJSON *root = cJSON_CreateObject();
    add_state(root, summary);
    add_warnings(cJSON_AddArrayToObject(root, "warnings"), summary->monitors->watch.log->list);
    add_monitors(root, summary->monitors);
    add_number(root, "strouhal", summary->strouhal);
    if (summary->monitors->watch.settings->flow.speed > 0)
        add_si(cJSON_AddObjectToObject(root, "si"), summary_in_si(summary));
    if (summary->averaged.count) add_averaging(cJSON_AddObjectToObject(root, "averaging"), summary);
    add_timing(cJSON_AddObjectToObject(root, "timing"), &summary->cost);
    add_memory(cJSON_AddObjectToObject(root, "memory"), summary);
    char *json = cJSON_Print(root);
    char *text = json ? memory_printf("%s\n", json) : NULL;
    cJSON_free(json);
    cJSON_Delete(root);
    return text;
}

Status summary_write(const char *directory, const Summary *summary, Error *error)
{
    char *path = run_file_path(directory, SUMMARY_NAME), *text = format_summary(summary);
    const Status status =
        text ? atomic_file_write(path, text, strlen(text), error)
             : FAILURE(error, STATUS_WRITE_FAILED, "cannot write %s: out of memory", path);
    free(path);
    free(text);
    return status;
}

bool summary_says_finished(const char *directory, int step)
{
    char *path = run_file_path(directory, SUMMARY_NAME), *text = NULL;
    Error ignored;
    cJSON *root = text_read(path, &text, &ignored) == STATUS_OK ? cJSON_Parse(text) : NULL;
    const char *status = cJSON_GetStringValue(cJSON_GetObjectItem(root, "status"));
    const bool finished = status && strcmp(status, status_name(STATUS_OK)) == 0 &&
                          cJSON_GetNumberValue(cJSON_GetObjectItem(root, "step")) == step;
    cJSON_Delete(root);
    free(path);
    free(text);
    return finished;
}
