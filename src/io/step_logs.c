#include "burble/io/step_logs.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/io/run_directory.h"

enum { LEADING_COLUMNS = HISTORY_TIME + 1 }; /* both files start with the step and the time */

Table history_table(const History *history, Column columns[HISTORY_COLUMNS])
{
    int count = 0;
    for (int column = 0; column < HISTORY_COLUMNS; column++)
        if (history->has[column])
            columns[count++] = (Column){history_column_name(column), history->columns[column]};
    return (Table){columns, count, history->row_count};
}

static Status open_history(CsvLog *log, const char *directory, const History *history, Error *error)
{
    Column columns[HISTORY_COLUMNS];
    char *path = run_file_path(directory, HISTORY_NAME);
    const Status status = csv_log_start(log, path, history_table(history, columns), error);
    free(path);
    return status;
}

static Status append_history(const CsvLog *log, const Monitor *monitor, Error *error)
{
    double row[HISTORY_COLUMNS];
    int count = 0;
    for (int column = 0; column < HISTORY_COLUMNS; column++)
        if (monitor->history.has[column]) row[count++] = monitor->last.values[column];
    return csv_log_append(log, row, count, error);
}

static Status write_spectra(StepLogs *logs, const Spectra *spectra, Error *error)
{
    Column columns[SPECTRA_COLUMNS];
    for (SpectraColumn column = SPECTRA_TIME; column < SPECTRA_COLUMNS; column++)
        columns[column] = (Column){spectra_column_name(column), spectra->columns[column]};
    char *path = run_file_path(logs->directory, SPECTRA_NAME);
    const Status status =
        csv_write(path, (Table){columns, SPECTRA_COLUMNS, spectra->row_count}, error);
    free(path);
    logs->spectra_rows = spectra->row_count;
    return status;
}

static int probe_column_count(const Case *settings)
{
    return LEADING_COLUMNS + PRIMITIVES * settings->probe_count;
}

/* The user's name comes last, so that no spreadsheet takes a heading for a formula. */
static char *probe_column_name(const Case *settings, int column)
{
    static const char *const quantities[PRIMITIVES] = {"density", "u", "v", "w", "pressure"};
    if (column < LEADING_COLUMNS) return memory_printf("%s", history_column_name(column));
    const int value = column - LEADING_COLUMNS;
    return memory_printf("%s_%s", quantities[value % PRIMITIVES],
                         settings->probes[value / PRIMITIVES].name);
}

static Status open_probes(CsvLog *log, const char *directory, const Case *settings, int step,
                          Error *error)
{
    const int count = probe_column_count(settings);
    Column *columns = NEW(Column, count);
    for (int n = 0; n < count; n++)
        columns[n].name = probe_column_name(settings, n);
    char *path = run_file_path(directory, PROBES_NAME);
    char *earlier = run_numbered_path(directory, EARLIER_PROBES_NAME, step);
    const Status status =
        csv_log_resume(log, path, (Table){columns, count, 0}, step, earlier, error);
    for (int n = 0; n < count; n++)
        free((void *)columns[n].name);
    free(columns);
    free(path);
    free(earlier);
    return status;
}

Status step_logs_open(StepLogs *logs, const char *directory, const Monitor *monitor, Error *error)
{
    logs->directory = directory;
    TRY(open_history(&logs->history, directory, &monitor->history, error));
    if (spectra_are_wanted(monitor->settings) || monitor->spectra.row_count > 0)
        TRY(write_spectra(logs, &monitor->spectra, error));
    if (monitor->settings->probe_count == 0) return STATUS_OK;
    const int step = (int)monitor->last.values[HISTORY_STEP];
    return open_probes(&logs->probes, directory, monitor->settings, step, error);
}

Status step_logs_append(StepLogs *logs, const Monitor *monitor, Error *error)
{
    const double *last = monitor->last.values;
    TRY(append_history(&logs->history, monitor, error));
    if (monitor->spectra.row_count > logs->spectra_rows)
        TRY(write_spectra(logs, &monitor->spectra, error));
    if (!logs->probes.file) return STATUS_OK;
    const int count = probe_column_count(monitor->settings);
    double *row = NEW(double, count);
    memcpy(row, last, LEADING_COLUMNS * sizeof *row);
    memcpy(row + LEADING_COLUMNS, monitor->probe_values,
           (size_t)(count - LEADING_COLUMNS) * sizeof *row);
    const Status status = csv_log_append(&logs->probes, row, count, error);
    free(row);
    return status;
}

Status step_logs_sync(const StepLogs *logs, Error *error)
{
    TRY(csv_log_sync(&logs->history, error));
    return csv_log_sync(&logs->probes, error);
}

void step_logs_close(StepLogs *logs)
{
    csv_log_close(&logs->history);
    csv_log_close(&logs->probes);
}
