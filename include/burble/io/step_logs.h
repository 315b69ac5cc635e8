/* history.csv and probes.csv, which gain a row each step, and spectra.csv. For rank 0 to call. */
#ifndef BURBLE_IO_STEP_LOGS_H
#define BURBLE_IO_STEP_LOGS_H

#include "burble/io/csv.h"
#include "burble/monitor/monitor.h"

typedef struct {
    CsvLog history, probes;
    const char *directory;
    int64_t spectra_rows; /* that the file has */
} StepLogs;

/* Brings the files to the monitor's last step: the history and the spectra are written anew, and
 * the probes' file is cut back. */
Status step_logs_open(StepLogs *logs, const char *directory, const Monitor *monitor, Error *error);
Status step_logs_append(StepLogs *logs, const Monitor *monitor, Error *error);
Status step_logs_sync(const StepLogs *logs, Error *error);
void step_logs_close(StepLogs *logs);

/* The table points into the history and into `columns`. */
Table history_table(const History *history, Column columns[HISTORY_COLUMNS]);

#endif
