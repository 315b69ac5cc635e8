/* Named columns of numbers, as the CGNS writers take them. */
#ifndef BURBLE_IO_TABLE_H
#define BURBLE_IO_TABLE_H

#include <stdint.h>

typedef struct {
    const char *name; /* at most 32 characters */
    const double *values;
} Column;

typedef struct {
    const Column *columns;
    int column_count;
    int64_t row_count;
} Table;

#endif
