/* number_parse, made fast for the millions of plain numbers in a text grid. */
#ifndef BURBLE_GRID_IMPORT_DECIMAL_H
#define BURBLE_GRID_IMPORT_DECIMAL_H

#include <stdbool.h>
#include <stddef.h>

/* Accepts what number_parse does and gives the same bits. `digits` counts the significant ones. */
bool decimal_parse(const char *text, size_t length, double *value, int *digits);

#endif
