/* The parallelepiped that has a cell's volume and its mean face areas, for a pack of cells. */
#ifndef BURBLE_FLOW_CELL_SHAPE_H
#define BURBLE_FLOW_CELL_SHAPE_H

#include "burble/base/pack.h"
#include "burble/mesh/metrics.h"

/* A row for each index. */
INLINE void cell_index_gradients(const Piece *piece, Index cell, Pack gradients[3][3], int dims)
{
    const Field *metrics = &piece->metrics;
    const Pack scale = 0.5 / pack_load(field_at(metrics, METRIC_VOLUME, cell));
    UNROLL
    for (int axis = 0; axis < dims; axis++) {
        UNROLL
        for (int d = 0; d < dims; d++) {
            const Real *low = field_at(metrics, metric_area(axis) + d, cell);
            gradients[axis][d] = scale * (pack_load(low) + pack_load(low + metrics->stride[axis]));
        }
    }
}

/* A row for each index. On a flat grid the third is zero: the span does not count. */
INLINE void cell_edges(const Piece *piece, Index cell, Pack edges[3][3], int dims)
{
    Pack gradients[3][3] = {[2][2] = pack_of(1)};
    cell_index_gradients(piece, cell, gradients, dims);
    UNROLL
    for (int axis = 0; axis < 3; axis++)
        pack_cross(gradients[(axis + 1) % 3], gradients[(axis + 2) % 3], edges[axis]);
    const Pack volume = 1 / pack_dot(gradients[0], edges[0], 3);
    UNROLL
    for (int axis = 0; axis < 3; axis++) {
        UNROLL
        for (int d = 0; d < 3; d++)
            edges[axis][d] = axis < dims ? volume * edges[axis][d] : pack_of(0);
    }
}

#endif
