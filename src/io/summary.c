#include "burble/io/summary.h"

#include <cjson/cJSON.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/base/number.h"
#include "burble/base/text.h"
#include "burble/io/atomic_file.h"
#include "burble/io/run_directory.h"

/* A lift that varies by less than this is round-off, whatever its spectrum. */
static const double min_lift_rms = 1e-10;

Summary summary_create(const Monitors *monitors, Status status, const char *reason, Cost cost)
{
    const History *history = &monitors->watch.history;
    const double from = monitors->watch.settings->output.average_from;
    Summary summary = {.status = status,
                       .reason = reason,
                       .monitors = monitors,
                       .averaged = history_series(history, HISTORY_FORCES + FORCE_CL, from),
                       .strouhal = NAN,

                       .cost = cost};
    if (summary.averaged.count == 0) return summary;
    for (int force = 0; force < FORCE_COUNT; force++)
        summary.forces[force] =
            series_statistics(history_series(history, HISTORY_FORCES + force, from));
    if (summary.forces[FORCE_CL].rms > min_lift_rms)
        summary.strouhal =
            series_frequency(summary.averaged) * monitors->watch.settings->reference.length;
    return summary;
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
    for (; *from && *from != '.'; from++)
        *path++ = *from == '\\' ? *++from : *from;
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

static void add_forces(cJSON *forces, const Summary *summary)
{
    for (int force = 0; force < FORCE_COUNT; force++) {
        cJSON *entry = cJSON_AddObjectToObject(forces, force_name((Force)force));
        add_number(entry, "last", summary->monitors->watch.history.last[HISTORY_FORCES + force]);
        if (summary->averaged.count == 0) continue;
        add_number(entry, "mean", summary->forces[force].mean);
        add_number(entry, "ci95", summary->forces[force].ci95);
        add_number(entry, "rms", summary->forces[force].rms);
    }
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
    add_forces(cJSON_AddObjectToObject(root, "forces"), summary);
    add_number(root, "strouhal", summary->strouhal);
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
