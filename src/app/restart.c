#include "burble/app/restart.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"

static const char case_text_name[] = "case";

enum { MONITOR_SCALARS = 5, SERIES_NAME_SIZE = 33 };

static SavedState state_create(Simulation *simulation)
{
    Monitor *monitor = &simulation->monitor;
    const NamedScalar own[MONITOR_SCALARS] = {
        {"total_retries", &monitor->tally.retries},
        {"total_fallback_faces", &monitor->tally.fallback_faces},
        {"total_missed_steps", &monitor->tally.missed_steps},
        {"average_first_time", &monitor->window.first_time},
        {"average_duration", &monitor->window.duration}};
    SavedState state = {0};
    march_register_state(simulation->march, &state);
    for (int n = 0; n < MONITOR_SCALARS; n++)
        saved_state_add_scalar(&state, own[n].name, own[n].value);
    return state;
}

typedef struct {
    char text[SERIES_NAME_SIZE];
} SeriesName;

static SeriesName history_series_name(int column)
{
    SeriesName name;
    snprintf(name.text, sizeof name.text, "history_%s", history_column_name(column));
    return name;
}

/* Variances are saved, not their roots, which would not give them back bit for bit. */
static SeriesName wall_series_name(WallColumn column)
{
    const char *quantity = wall_column_name(column);
    if (column == WALL_CP_RMS) quantity = "cp_variance";
    if (column == WALL_CF_RMS) quantity = "cf_variance";
    SeriesName name;
    snprintf(name.text, sizeof name.text, "wall_%s", quantity);
    return name;
}

static SeriesName spectra_series_name(SpectraColumn column)
{
    SeriesName name;
    snprintf(name.text, sizeof name.text, "spectra_%s", spectra_column_name(column));
    return name;
}

enum { MAX_SERIES = HISTORY_COLUMNS + WALL_STATISTICS + SPECTRA_COLUMNS };

typedef struct {
    NamedSeries series[MAX_SERIES];
    SeriesName names[MAX_SERIES];
    int count;
} SeriesList;

static void list_series(SeriesList *list, SeriesName name, const double *values, int64_t count)
{
    list->names[list->count] = name;
    list->series[list->count] = (NamedSeries){list->names[list->count].text, values, count};
    list->count++;
}

static void list_records(SeriesList *list, const Monitor *monitor)
{
    const History *history = &monitor->history;
    for (int column = 0; column < HISTORY_COLUMNS; column++)
        if (history->has[column])
            list_series(list, history_series_name(column), history->columns[column],
                        history->row_count);
    const Spectra *spectra = &monitor->spectra;
    for (SpectraColumn column = SPECTRA_TIME; column < SPECTRA_COLUMNS; column++)
        if (spectra->row_count > 0)
            list_series(list, spectra_series_name(column), spectra->columns[column],
                        spectra->row_count);
}

Status restart_save(Simulation *simulation, const char *directory, Error *error)
{
    Monitor *monitor = &simulation->monitor;
    SavedState state = state_create(simulation);
    SeriesList list = {.count = 0};
    list_records(&list, monitor);

    double *walls = NULL;
    if (monitor_is_averaging(monitor)) {
        for (int n = 0; n < AVERAGE_ARRAYS; n++)
            saved_state_add_array(&state, averages_array(&monitor->averages, n));
        walls = walls_gather(&monitor->walls);
        const int64_t rows = walls ? monitor->walls.total_rows : 0;
        for (WallColumn column = WALL_CP_MEAN; column < WALL_COLUMNS; column++)
            list_series(&list, wall_series_name(column), rows ? walls + column * rows : NULL, rows);
    }

    char *case_text = case_format(simulation->settings);
    const double time = march_time(simulation->march);
    const Case now = case_at_time(simulation->settings, time);
    const CheckpointContents contents = {.settings = &now,
                                         .time = time,
                                         .mesh = &simulation->mesh,
                                         .arrays = state.arrays,
                                         .array_count = state.array_count,
                                         .scalars = state.scalars,
                                         .scalar_count = state.scalar_count,
                                         .series = list.series,
                                         .series_count = list.count,
                                         .texts = &(NamedText){case_text_name, case_text},
                                         .text_count = 1};
    const Status status = checkpoint_write(directory, &contents, error);
    free(case_text);
    free(walls);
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
        log_warning(log, "earlier steps keep the coefficients of the old &reference, so force "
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

/* A scalar that an older checkpoint lacks keeps the value that a new run starts with. So
 * does the share of LES, which a run lacks until it turns hybrid. */
static Status load_state(const SavedState *state, const Checkpoint *checkpoint, const Mesh *mesh,
                         Error *error)
{
    for (int n = 0; n < state->scalar_count; n++) {
        double value = 0;
        if (checkpoint_scalar(checkpoint, state->scalars[n].name, &value))
            *state->scalars[n].value = value;
    }
    for (int n = 0; n < state->array_count; n++) {
        const CellArray array = state->arrays[n];
        if (!state->is_optional[n] || checkpoint_has_array(checkpoint, array.name))
            TRY(checkpoint_read_array(checkpoint, mesh, array, error));
    }
    return STATUS_OK;
}

/* A column that an older checkpoint lacks is NaN for its steps. One that the case no longer
 * has, as when a motion was ended, is kept. */
static void load_history(History *history, const Checkpoint *checkpoint)
{
    const double *columns[HISTORY_COLUMNS] = {0};
    int64_t counts[HISTORY_COLUMNS] = {0};
    for (int n = 0; n < HISTORY_COLUMNS; n++) {
        columns[n] = checkpoint_series(checkpoint, history_series_name(n).text, &counts[n]);
        if (columns[n]) history->has[n] = true;
    }
    for (int64_t step = 0; step < counts[HISTORY_STEP]; step++) {
        HistoryRow row;
        for (int n = 0; n < HISTORY_COLUMNS; n++)
            row.values[n] = columns[n] && step < counts[n] ? columns[n][step] : NAN;
        history_append(history, &row);
    }
}

static void load_spectra(Spectra *spectra, const Checkpoint *checkpoint)
{
    const double *columns[SPECTRA_COLUMNS];
    int64_t rows = INT64_MAX;
    for (SpectraColumn column = SPECTRA_TIME; column < SPECTRA_COLUMNS; column++) {
        int64_t count = 0;
        columns[column] = checkpoint_series(checkpoint, spectra_series_name(column).text, &count);
        if (!columns[column]) return;
        if (count < rows) rows = count;
    }
    for (int64_t row = 0; row < rows; row++)
        spectra_append(spectra, (double[]){columns[0][row], columns[1][row], columns[2][row],
                                           columns[3][row]});
}

/* The rows of the surface are other faces once a wall has been added or taken away. */
static bool has_same_walls(const Walls *walls, const Checkpoint *checkpoint)
{
    for (WallColumn column = WALL_CP_MEAN; column < WALL_COLUMNS; column++) {
        int64_t count = 0;
        if (!checkpoint_series(checkpoint, wall_series_name(column).text, &count)) count = 0;
        if (count != walls->total_rows) return false;
    }
    return true;
}

/* Fields cannot be averaged again over other steps, as the history can. */
static bool keeps_statistics(const Monitor *monitor, const Checkpoint *checkpoint, const Log *log)
{
    const double from = monitor->settings->output.average_from;
    const double first = monitor->window.first_time;
    if (!step_is_averaged(first - monitor->settings->time.dt, first, from)) {
        log_notice(log,
                   "the field and surface statistics began at time %g, which output.average_from "
                   "now leaves out, so they are dropped",
                   first);
        return false;
    }
    if (has_same_walls(&monitor->walls, checkpoint)) return true;
    log_notice(log, "the walls have changed, so the field and surface statistics start again");
    return false;
}

static Status load_statistics(Monitor *monitor, const Checkpoint *checkpoint, const Log *log,
                              Error *error)
{
    if (monitor_is_averaging(monitor) && !keeps_statistics(monitor, checkpoint, log))
        monitor->window = (Window){0};
    if (!monitor_is_averaging(monitor)) return STATUS_OK;
    for (WallColumn column = WALL_CP_MEAN; column < WALL_COLUMNS; column++) {
        int64_t count = 0;
        walls_restore(&monitor->walls, column,
                      checkpoint_series(checkpoint, wall_series_name(column).text, &count));
    }
    for (int n = 0; n < AVERAGE_ARRAYS; n++)
        TRY(checkpoint_read_array(checkpoint, monitor->mesh, averages_array(&monitor->averages, n),
                                  error));
    return STATUS_OK;
}

static void note_late_statistics(const Monitor *monitor, const Log *log)
{
    const double from = monitor->settings->output.average_from;
    const Series steps = history_series(&monitor->history, HISTORY_TIME, from);
    if (steps.count == 0) return;
    if (monitor_is_averaging(monitor) && monitor->window.first_time == steps.times[0]) return;
    log_notice(
        log, "forces are averaged from time %g, but fields and surfaces only from time %g", from,
        monitor_is_averaging(monitor) ? monitor->window.first_time : steps.times[steps.count - 1]);
}

Status restart_load(Simulation *simulation, const Checkpoint *checkpoint, const Log *log,
                    Error *error)
{
    Monitor *monitor = &simulation->monitor;
    SavedState state = state_create(simulation);
    const Status status = load_state(&state, checkpoint, &simulation->mesh, error);
    saved_state_release(&state);
    TRY(status);
    march_resume(simulation->march);
    if (comm_rank(simulation->comm) == 0) load_history(&monitor->history, checkpoint);
    load_spectra(&monitor->spectra, checkpoint);
    TRY(load_statistics(monitor, checkpoint, log, error));
    note_late_statistics(monitor, log);
    return STATUS_OK;
}
