#include "burble/app/restart.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"

static const char case_text_name[] = "case", warnings_text_name[] = "warnings";

/* One list serves for saving and for loading. */
static SavedState register_state(Simulation *simulation)
{
    SavedState state = {0};
    march_register_state(simulation->march, &state);
    monitors_register_state(&simulation->monitors, &state);
    return state;
}

Status restart_save(Simulation *simulation, const char *directory, Error *error)
{
    monitors_before_save(&simulation->monitors);
    SavedState state = register_state(simulation);
    NamedSeries *series = NULL;
    int series_count = 0;
    for (int n = 0; n < state.series_count; n++) {
        const NamedList own = state.series[n];
        if (own.list->count > 0)
            APPEND(series, series_count,
                   (NamedSeries){own.name, own.list->values, own.list->count});
    }

    char *case_text = case_format(simulation->settings);
    char *warnings = warnings_format_lasting(simulation->monitors.watch.log->list);
    const NamedText texts[] = {{case_text_name, case_text}, {warnings_text_name, warnings}};
    const double time = march_time(simulation->march);
    const Case now = case_at_time(simulation->settings, time);
    const CheckpointContents contents = {.settings = &now,
                                         .time = time,
                                         .mesh = &simulation->mesh,
                                         .arrays = state.arrays,
                                         .array_count = state.array_count,
                                         .scalars = state.scalars,
                                         .scalar_count = state.scalar_count,
                                         .series = series,
                                         .series_count = series_count,
                                         .texts = texts,
                                         .text_count = warnings ? 2 : 1};
    const Status status = checkpoint_write(directory, &contents, error);
    free(warnings);
    free(case_text);
    free(series);
    saved_state_release(&state);
    return status;
}

static Status require_same_kind(const Case *before, const Case *now, const char *path, Error *error)
{
    const char *key = NULL;
    if (before->turbulence.model != now->turbulence.model) key = "turbulence.model";
    if (before->time.method != now->time.method) key = "time.method";
    REQUIRE(!key, error,
            "%s: a run cannot be resumed with another %s; start a new one, in another directory, "
            "with &initial kind = 'file', file = '%s' /",
            case_origin(now, key), key, path);
    return STATUS_OK;
}

/* The stored vectors belong to the angle that the grid had reached. */
static Status require_same_pitch(const Case *before, const Case *now, double time, Error *error)
{
    const double was = case_at_time(before, time).flow.alpha;
    const double is = case_at_time(now, time).flow.alpha;
    const double pitch_jump = (is - now->flow.alpha) - (was - before->flow.alpha);
    REQUIRE(fabs(pitch_jump) <= 1e-4 || fabs(is - was) <= 1e-4, error,
            "%s: with this &motion, alpha plus the pitch would jump from %.8g to %.8g degrees at "
            "the checkpoint's time, %.8g; let motion.start_time and flow.alpha join the two",
            case_origin(now, "motion.kind"), was, is, time);
    return STATUS_OK;
}

static bool has_same_reference(const ReferenceSettings *before, const ReferenceSettings *now)
{
    bool is_same = before->area == now->area && before->length == now->length;
    for (int axis = 0; axis < 3; axis++)
        is_same = is_same && before->moment_center[axis] == now->moment_center[axis];
    return is_same;
}

static void report_changes(const Case *before, const Case *now, const Log *log)
{
    char *changes = case_changes(before, now);
    if (changes) {
        const size_t length = strlen(changes);
        log_notice(log, "the case has changed since the checkpoint:\n%.*s",
                   (int)length - (length && changes[length - 1] == '\n'), changes);
    }
    free(changes);
    if (before->flow.mach != now->flow.mach || before->flow.gamma != now->flow.gamma)
        log_warning(log, "the checkpoint's pressure belongs to another free stream (flow.mach, "
                         "flow.gamma); expect a strong transient");
    if (!has_same_reference(&before->reference, &now->reference))
        log_lasting_warning(log,
                            "earlier steps keep the coefficients of the old &reference, so force "
                            "statistics that include them mix the two");
}

static Status read_and_compare(const Checkpoint *checkpoint, const Case *settings, const Log *log,
                               Error *error)
{
    const char *path = checkpoint_path(checkpoint);
    const CaseInput input = {.path = path, .text = checkpoint_text(checkpoint, case_text_name)};
    REQUIRE(input.text, error, "%s holds no case, so it cannot be resumed", path);
    Case before;
    TRY(case_read(&before, input, &(Log){0}, error));
    /* The grids are the same, and the first release's cases lack this key. */
    before.grid.generator_version = settings->grid.generator_version;
    double time = 0;
    checkpoint_scalar(checkpoint, "Time", &time);
    Status status = require_same_kind(&before, settings, path, error);
    if (status == STATUS_OK) status = require_same_pitch(&before, settings, time, error);
    if (status == STATUS_OK) report_changes(&before, settings, log);
    case_release(&before);
    return status;
}

Status restart_compare_cases(const Checkpoint *checkpoint, const Case *settings, const Comm *comm,
                             const Log *log, Error *error)
{
    return comm_agree(comm, read_and_compare(checkpoint, settings, log, error), error);
}

/* They are the last groups of a formatted case. */
static const char *sample_groups(const char *text)
{
    const char *first = strstr(text, "\n&sample");
    return first ? first : "";
}

bool restart_has_other_samples(const Checkpoint *checkpoint, const Case *settings)
{
    char *now = case_format(settings);
    const char *before = checkpoint_text(checkpoint, case_text_name);
    const bool differ = strcmp(sample_groups(before), sample_groups(now)) != 0;
    free(now);
    return differ;
}

static void load_series(NamedList own, const Checkpoint *checkpoint)
{
    int64_t count = 0;
    const double *values = checkpoint_series(checkpoint, own.name, &count);
    free(own.list->values);
    *own.list = (NumberList){0};
    for (int64_t n = 0; values && n < count; n++)
        APPEND(own.list->values, own.list->count, values[n]);
}

static void load_scalars_and_series(Simulation *simulation, const Checkpoint *checkpoint)
{
    SavedState state = register_state(simulation);
    for (int n = 0; n < state.scalar_count; n++)
        checkpoint_scalar(checkpoint, state.scalars[n].name, state.scalars[n].value);
    for (int n = 0; n < state.series_count; n++)
        load_series(state.series[n], checkpoint);
    saved_state_release(&state);
}

static Status load_arrays(Simulation *simulation, const Checkpoint *checkpoint, Error *error)
{
    SavedState state = register_state(simulation);
    Status status = STATUS_OK;
    for (int n = 0; status == STATUS_OK && n < state.array_count; n++)
        if (!state.is_optional[n] || checkpoint_has_array(checkpoint, state.arrays[n].name))
            status = checkpoint_read_array(checkpoint, &simulation->mesh, state.arrays[n], error);
    saved_state_release(&state);
    return status;
}

static void repeat_warnings(const Checkpoint *checkpoint, const Log *log)
{
    const char *line = checkpoint_text(checkpoint, warnings_text_name);
    while (line && *line) {
        const int length = (int)strcspn(line, "\n");
        log_lasting_warning(log, "%.*s", length, line);
        line += length + (line[length] == '\n');
    }
}

Status restart_load(Simulation *simulation, const Checkpoint *checkpoint, Error *error)
{
    repeat_warnings(checkpoint, simulation->monitors.watch.log);
    load_scalars_and_series(simulation, checkpoint);
    monitors_after_load(&simulation->monitors);
    TRY(load_arrays(simulation, checkpoint, error));
    march_resume(simulation->march);
    return STATUS_OK;
}
