/* How right-hand sides and corrections pass between the sweeps and an implicit solver. */
#ifndef BURBLE_MARCH_IMPLICIT_LINE_ROWS_H
#define BURBLE_MARCH_IMPLICIT_LINE_ROWS_H

#include "burble/flow/state.h"

/* One line's values: a row for each equation that is solved, with no gap in 2D. */
typedef struct {
    float *values;
    ptrdiff_t pitch;
} LineRows;

/* Given the count of equations, this is the count of rows. */
static inline int line_row_of(int equation, int dims)
{
    return dims == 2 && equation >= EQUATION_ENERGY ? equation - 1 : equation;
}

#endif
