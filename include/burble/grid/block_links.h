/* A grid's connections, listed by block. */
#ifndef BURBLE_GRID_BLOCK_LINKS_H
#define BURBLE_GRID_BLOCK_LINKS_H

#include "burble/grid/grid.h"

/* Numbers of the grid's connections; a list ends at -1. */
typedef struct {
    int *first; /* of each block */
    int *next;  /* after each connection, on the same block */
} BlockLinks;

BlockLinks block_links_create(const Grid *grid);
void block_links_release(BlockLinks *links);

#endif
