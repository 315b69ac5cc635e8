/* Ways to share the cells of one block between the ranks, and moving values from one to another. */
#ifndef BURBLE_PARALLEL_LAYOUT_H
#define BURBLE_PARALLEL_LAYOUT_H

#include "burble/base/box.h"
#include "burble/parallel/comm.h"

typedef struct {
    Box cells;
    int rank;
    int64_t start; /* in the rank's array, which holds its tiles in order, each with i fastest */
} Tile;

typedef struct {
    const Comm *comm;
    Tile *tiles; /* of all ranks, in rank order */
    size_t tile_count;
    int64_t own_cells;
} Layout;

/* Collective. From the boxes that this rank holds, of which there may be none. */
Layout layout_create(const Comm *comm, const Box *own, int count);
void layout_release(Layout *layout);

/* Collective. A new array in the layout `to`, with the items of an array in the layout `from`. */
void *layout_move(const Layout *from, const Layout *to, const void *items, size_t item_size);

#endif
