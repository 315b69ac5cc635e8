/* Named columns of numbers, as the writers of CSV and CGNS files take them. */
#ifndef BURBLE_IO_TABLE_H
#define BURBLE_IO_TABLE_H

#include <stdint.h>
#include <string.h>

/* A list of numbers that owns its values. Starts as zeros, grows by APPEND, and is released with
 * free(values). */
typedef struct {
    double *values;
    int64_t count;
} NumberList;

typedef struct {
    const char *name; /* at most 32 characters for a CGNS file */
    const double *values;
} Column;

typedef struct {
    const Column *columns;
    int column_count;
    int64_t row_count;
} Table;

/* Null if it has none of that name. */
static inline const double *table_column(Table table, const char *name)
{
    for (int n = 0; n < table.column_count; n++)
        if (strcmp(table.columns[n].name, name) == 0) return table.columns[n].values;
    return NULL;
}

#endif
