/* How the blocks are shared between ranks. Planned from the grid's description alone. */
#ifndef BURBLE_MESH_SPLIT_H
#define BURBLE_MESH_SPLIT_H

#include "burble/grid/grid.h"

typedef struct {
    int block;
    Box cells;
    int rank;
    int line_axis; /* the block's index along which the implicit lines run */
} Part;

/* The parts tile the blocks, in block order. A rank may have several, or none. */
typedef struct {
    Part *parts;
    int part_count;
    int ranks;
} Split;

Split split_create(const Grid *grid, int ranks);
void split_release(Split *split);

/* The largest rank's cells over the mean. */
double split_imbalance(const Split *split);

#endif
