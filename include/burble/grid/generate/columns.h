/* Which columns of a coordinate file hold what. */
#ifndef BURBLE_GRID_GENERATE_COLUMNS_H
#define BURBLE_GRID_GENERATE_COLUMNS_H

#include "burble/grid/generate/text_line.h"

/* A row holds a point of the outline, or one of each side. */
typedef struct {
    int sides; /* 1 or 2; 0 if the columns are not known */
    int x[2], y[2];
    int z; /* a third coordinate; -1 without one */
} Columns;

/* What a line names, be it a comment or not: x and y in any order, with or without z; x, upper and
 * lower; or x and y of each side. Other names are passed over. */
Columns columns_of_header(const char *start);
/* Whether the line has a number in each of the columns. A z that comes last may be left out. */
bool columns_fit(Columns columns, const TextLine *line);

#endif
