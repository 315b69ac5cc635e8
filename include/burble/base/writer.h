/* Builds a string piece by piece. Start from a zeroed Writer. */
#ifndef BURBLE_BASE_WRITER_H
#define BURBLE_BASE_WRITER_H

#include <stddef.h>

#include "burble/base/error.h"

typedef struct {
    char *text; /* null until something is written; release with free() */
    size_t length, capacity;
} Writer;

void writer_printf(Writer *writer, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
