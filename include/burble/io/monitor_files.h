/* Writes the history and the tables that monitors hand over. For rank 0 to call. */
#ifndef BURBLE_IO_MONITOR_FILES_H
#define BURBLE_IO_MONITOR_FILES_H

#include "burble/io/csv.h"
#include "burble/monitor/monitors.h"

/* The files that gain a row each step. Starts as zeros. */
typedef struct {
    const char *directory;
    CsvLog history, *others;
    int other_count;
} StepLogs;

/* Brings the files to the monitors' last step: the history is written anew, and the others are cut
 * back. If NAME.csv has other columns now, its rows move to NAME_until_STEP.csv. */
Status step_logs_open(StepLogs *logs, const char *directory, const Monitors *monitors,
                      Error *error);
Status step_logs_append(StepLogs *logs, const Monitors *monitors, Error *error);
Status step_logs_sync(const StepLogs *logs, Error *error);
void step_logs_close(StepLogs *logs);

/* The tables that are whole files. */
Status monitor_files_write(const char *directory, const Watch *watch, const Output *output,
                           Error *error);

#endif
