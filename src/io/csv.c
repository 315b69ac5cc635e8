#include "burble/io/csv.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "burble/base/bytes.h"
#include "burble/base/memory.h"
#include "burble/base/number.h"
#include "burble/io/atomic_file.h"
#include "burble/io/file_calls.h"

static Status cannot_write(const char *path, Error *error)
{
    return FAILURE(error, STATUS_WRITE_FAILED, "cannot write %s: %s", path, strerror(errno));
}

/* A new string, quoted where RFC 4180 asks for it. */
static char *header_of(Table table)
{
    size_t size = 1;
    for (int column = 0; column < table.column_count; column++)
        size += 2 * strlen(table.columns[column].name) + 3;
    char *header = NEW(char, size), *end = header;
    for (int column = 0; column < table.column_count; column++) {
        const char *name = table.columns[column].name;
        const bool quoted = strpbrk(name, ",\"\r\n");
        if (quoted) *end++ = '"';
        for (; *name; name++) {
            if (*name == '"') *end++ = '"';
            *end++ = *name;
        }
        if (quoted) *end++ = '"';
        *end++ = column + 1 < table.column_count ? ',' : '\n';
    }
    return header;
}

static void append_number(Bytes *text, double value, bool ends_row)
{
    const NumberText number = number_format(value);
    bytes_append(text, number.text, strlen(number.text));
    bytes_append(text, ends_row ? "\n" : ",", 1);
}

/* In parts, since a table's text is three times the size of its numbers. */
static Status put_table(const AtomicFile *file, Table table, Error *error)
{
    enum { PART_SIZE = 1 << 23 };
    Bytes text = {0};
    char *header = header_of(table);
    bytes_append(&text, header, strlen(header));
    free(header);
    Status status = STATUS_OK;
    int64_t row = 0, offset = 0;
    do {
        for (; row < table.row_count && text.size < PART_SIZE; row++)
            for (int column = 0; column < table.column_count; column++)
                append_number(&text, table.columns[column].values[row],
                              column + 1 == table.column_count);
        status = atomic_file_put(file, offset, text.data, text.size, error);
        offset += (int64_t)text.size;
        text.size = 0;
    } while (row < table.row_count && status == STATUS_OK);
    bytes_release(&text);
    return status;
}

Status csv_write(const char *path, Table table, Error *error)
{
    AtomicFile file = atomic_file_create(path);
    unlink(file.temporary);
    Status status = put_table(&file, table, error);
    if (status == STATUS_OK) status = atomic_file_commit(&file, NULL, error);
    atomic_file_release(&file);
    return status;
}

static Status open_to_append(CsvLog *log, const char *path, Error *error)
{
    log->path = memory_printf("%s", path);
    log->file = fopen(path, "a");
    return log->file ? STATUS_OK : cannot_write(path, error);
}

Status csv_log_start(CsvLog *log, const char *path, Table table, Error *error)
{
    TRY(csv_write(path, table, error));
    return open_to_append(log, path, error);
}

typedef struct {
    bool has_header, has_rows;
    off_t size;
} Remainder;

/* What is left of a file when it is cut back to a step. */
static Remainder find_remainder(FILE *file, const char *header, int step)
{
    Remainder kept = {0};
    char *line = NULL;
    size_t capacity = 0;
    for (ssize_t length; (length = getline(&line, &capacity, file)) > 0; kept.size += length) {
        if (line[length - 1] != '\n') break;
        if (kept.size == 0) {
            kept.has_header = strcmp(line, header) == 0;
            continue;
        }
        const double row_step = strtod(line, NULL);
        if (!(row_step >= 1 && row_step <= step)) break;
        kept.has_rows = true;
    }
    free(line);
    return kept;
}

Status csv_log_resume(CsvLog *log, const char *path, Table table, int step, const char *keep_as,
                      Error *error)
{
    FILE *file = fopen(path, "r");
    if (!file && errno != ENOENT) return cannot_write(path, error);
    if (!file) return csv_log_start(log, path, table, error);
    char *header = header_of(table);
    const Remainder kept = find_remainder(file, header, step);
    const bool unreadable = ferror(file);
    free(header);
    fclose(file);
    if (unreadable || truncate(path, kept.size) != 0) return cannot_write(path, error);
    if (kept.has_header) return open_to_append(log, path, error);
    if (kept.has_rows && rename(path, keep_as) != 0) return cannot_write(keep_as, error);
    return csv_log_start(log, path, table, error);
}

Status csv_log_append(const CsvLog *log, const double *values, int count, Error *error)
{
    for (int n = 0; n < count; n++)
        fprintf(log->file, "%s%c", number_format(values[n]).text, n + 1 == count ? '\n' : ',');
    const bool written = fflush(log->file) == 0 && !ferror(log->file);
    return written ? STATUS_OK : cannot_write(log->path, error);
}

Status csv_log_sync(const CsvLog *log, Error *error)
{
    if (!log->file || file_sync(fileno(log->file)) == 0) return STATUS_OK;
    return cannot_write(log->path, error);
}

void csv_log_close(CsvLog *log)
{
    if (log->file) fclose(log->file);
    free(log->path);
    *log = (CsvLog){0};
}
