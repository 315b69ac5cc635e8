/* history.csv and probes.csv, which gain a row each step. For rank 0 to call. */
#ifndef BURBLE_IO_STEP_LOGS_H
#define BURBLE_IO_STEP_LOGS_H

#include "burble/io/csv.h"
#include "burble/monitor/monitor.h"

typedef struct {
    CsvLog history, probes;
} StepLogs;

/* Brings the files to the monitor's last step: the history is written anew from the monitor's, and
 * the probes' file is cut back. */
Status step_logs_open(StepLogs *logs, const char *directory, const Monitor *monitor, Error *error);
Status step_logs_append(const StepLogs *logs, const Monitor *monitor, Error *error);
Status step_logs_sync(const StepLogs *logs, Error *error);
void step_logs_close(StepLogs *logs);

/* The table points into the history and into `columns`. */
Table history_table(const History *history, Column columns[HISTORY_COLUMNS]);

#endif
