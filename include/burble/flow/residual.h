/* The spatial residual: each cell's net outflow less its sources. */
#ifndef BURBLE_FLOW_RESIDUAL_H
#define BURBLE_FLOW_RESIDUAL_H

#include "burble/flow/state.h"

/* The residual of one row of cells. It is handed on while it is in cache, and never stored whole.
 */
typedef struct {
    int piece;
    Index first;
    const double *values; /* a row for each equation */
    ptrdiff_t pitch;
} ResidualRow;

typedef void ResidualConsumer(void *context, const ResidualRow *row);

typedef struct Residual Residual;

Residual *residual_create(const Flow *flow);
void residual_release(Residual *residual);

/* Needs current ghost cells. `first_order` drops the reconstruction, for a step that has failed.
 * Returns the number of this rank's faces that fell back to first order by themselves. */
int64_t residual_evaluate(Residual *residual, bool first_order, ResidualConsumer *consume,
                          void *context);

#endif
