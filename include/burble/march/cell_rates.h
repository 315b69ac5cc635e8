/* How fast things happen in a cell, which is what bounds an explicit step. */
#ifndef BURBLE_MARCH_CELL_RATES_H
#define BURBLE_MARCH_CELL_RATES_H

#include "burble/flow/state.h"

/* Each per unit time. */
typedef struct {
    Pack convection, sound; /* cells crossed */
    Pack diffusion;         /* the largest diffusivity over the square of the cell's size */
    Pack source;            /* the largest source diagonal that the last residual left */
} CellRates;

CellRates cell_rates(const Flow *flow, int piece, Index cell);

#endif
