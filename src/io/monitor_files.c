#include "burble/io/monitor_files.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "burble/base/memory.h"
#include "burble/io/run_directory.h"
#include "burble/io/surface_cgns.h"

/* If this fails, so does the writing of the file, which says why. */
static void make_folder(const char *directory, const char *file)
{
    const char *slash = strchr(file, '/');
    if (!slash) return;
    char *folder = memory_printf("%s/%.*s", directory, (int)(slash - file), file);
    mkdir(folder, 0777);
    free(folder);
}

static Status write_table(const char *directory, const Watch *watch, const OutputTable *own,
                          Error *error)
{
    const Surface surface = {.settings = &watch->now,
                             .grid = watch->mesh->grid,
                             .step = (int)watch->history.last[HISTORY_STEP],
                             .time = watch->history.last[HISTORY_TIME],
                             .faces = own->table};
    make_folder(directory, own->file);
    char *path = run_file_path(directory, own->file);
    const Status status = own->format == OUTPUT_SURFACE ? surface_cgns_write(path, &surface, error)
                                                        : csv_write(path, own->table, error);
    free(path);
    return status;
}

Status monitor_files_write(const char *directory, const Watch *watch, const Output *output,
                           Error *error)
{
    for (int n = 0; n < output->table_count; n++)
        if (output->tables[n].format != OUTPUT_CSV_ROW)
            TRY(write_table(directory, watch, &output->tables[n], error));
    return STATUS_OK;
}

static Status open_history(StepLogs *logs, const History *history, Error *error)
{
    const Table table = history_table(history);
    char *path = run_file_path(logs->directory, HISTORY_NAME);
    const Status status = csv_log_start(&logs->history, path, table, error);
    free(path);
    free((void *)table.columns);
    return status;
}

static Status append_history(const StepLogs *logs, const History *history, Error *error)
{
    double *row = NEW(double, history->column_count);
    int count = 0;
    for (int column = 0; column < history->column_count; column++)
        if (history->columns[column].is_kept) row[count++] = history->last[column];
    const Status status = csv_log_append(&logs->history, row, count, error);
    free(row);
    return status;
}

/* Opens the file if this job has not, and cuts it back to `step`. */
static Status find_log(StepLogs *logs, const OutputTable *own, int step, const CsvLog **log,
                       Error *error)
{
    char *path = run_file_path(logs->directory, own->file);
    int n = 0;
    while (n < logs->other_count && strcmp(logs->others[n].path, path) != 0)
        n++;
    Status status = STATUS_OK;
    if (n == logs->other_count) {
        char *pattern = memory_printf("%.*s_until_#.csv", (int)strcspn(own->file, "."), own->file);
        char *earlier = run_numbered_path(logs->directory, pattern, step);
        const Table heading = {own->table.columns, own->table.column_count, 0};
        APPEND(logs->others, logs->other_count, (CsvLog){0});
        status = csv_log_resume(&logs->others[n], path, heading, step, earlier, error);
        free(earlier);
        free(pattern);
    }
    *log = &logs->others[n];
    free(path);
    return status;
}

static Status append_row(const CsvLog *log, Table table, Error *error)
{
    double *row = NEW(double, table.column_count);
    for (int n = 0; n < table.column_count; n++)
        row[n] = table.columns[n].values[0];
    const Status status = csv_log_append(log, row, table.column_count, error);
    free(row);
    return status;
}

/* The field that a job starts from gets no row. */
static Status write_step(StepLogs *logs, const Monitors *monitors, bool is_start, Error *error)
{
    const int step = (int)monitors->watch.history.last[HISTORY_STEP];
    Output output = monitors_step_output(monitors);
    Status status = monitor_files_write(logs->directory, &monitors->watch, &output, error);
    for (int n = 0; status == STATUS_OK && n < output.table_count; n++) {
        const OutputTable *own = &output.tables[n];
        if (own->format != OUTPUT_CSV_ROW) continue;
        const CsvLog *log = NULL;
        status = find_log(logs, own, is_start ? step : step - 1, &log, error);
        if (status == STATUS_OK && !is_start) status = append_row(log, own->table, error);
    }
    output_release(&output);
    return status;
}

Status step_logs_open(StepLogs *logs, const char *directory, const Monitors *monitors, Error *error)
{
    logs->directory = directory;
    TRY(open_history(logs, &monitors->watch.history, error));
    return write_step(logs, monitors, true, error);
}

Status step_logs_append(StepLogs *logs, const Monitors *monitors, Error *error)
{
    TRY(append_history(logs, &monitors->watch.history, error));
    return write_step(logs, monitors, false, error);
}

Status step_logs_sync(const StepLogs *logs, Error *error)
{
    for (int n = 0; n < logs->other_count; n++)
        TRY(csv_log_sync(&logs->others[n], error));
    return csv_log_sync(&logs->history, error);
}

void step_logs_close(StepLogs *logs)
{
    csv_log_close(&logs->history);
    for (int n = 0; n < logs->other_count; n++)
        csv_log_close(&logs->others[n]);
    free(logs->others);
    *logs = (StepLogs){0};
}
