/* The direction along which a grid repeats itself, for averages over the span. */
#ifndef BURBLE_MONITOR_SAMPLE_SPAN_H
#define BURBLE_MONITOR_SAMPLE_SPAN_H

#include "burble/grid/grid.h"

typedef struct {
    int index;       /* of the block, that runs along Grid.span_axis */
    double from, to; /* the block's ends on that axis */
} BlockSpan;

/* Fails unless a grid line of the block runs straight from one end of the span to the other. The
 * message goes on from the sample's name. */
Status block_span(BlockSpan *span, const Grid *grid, int block, Error *error);

#endif
