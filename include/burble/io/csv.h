/* Comma-separated tables of numbers, with every digit that a double needs. */
#ifndef BURBLE_IO_CSV_H
#define BURBLE_IO_CSV_H

#include <stdio.h>

#include "burble/base/error.h"
#include "burble/base/table.h"

/* Atomic. */
Status csv_write(const char *path, Table table, Error *error);

/* A table that grows a row at a time, whose first column is the step. */
typedef struct {
    char *path;
    FILE *file;
} CsvLog;

/* Replaces the file with `table`, ready for more rows. */
Status csv_log_start(CsvLog *log, const char *path, Table table, Error *error);
/* Goes on with the file after cutting it back to its last whole row up to `step`. If its columns
 * are not the table's, its rows move to `keep_as` and it starts again, as a missing file does. */
Status csv_log_resume(CsvLog *log, const char *path, Table table, int step, const char *keep_as,
                      Error *error);
/* The row reaches the operating system at once. */
Status csv_log_append(const CsvLog *log, const double *values, int count, Error *error);

/* Both accept a log that was never opened. */
Status csv_log_sync(const CsvLog *log, Error *error);
void csv_log_close(CsvLog *log);

#endif
