/* Keeps the nodes of small blocks, whose faces would otherwise each cost a visit to the file. */
#ifndef BURBLE_GRID_IMPORT_BLOCK_CACHE_H
#define BURBLE_GRID_IMPORT_BLOCK_CACHE_H

#include "burble/grid/grid.h"

typedef struct {
    Vec3 **points; /* for each block; null unless it is kept */
    int block_count;
    int64_t node_count; /* of those that are kept */
} BlockCache;

BlockCache block_cache_create(int block_count);
void block_cache_release(BlockCache *cache);
/* As the source reads them. `size` counts all the block's nodes. */
Status block_cache_read(BlockCache *cache, const NodeSource *source, int block, Index size,
                        Box nodes, Vec3 *points, Error *error);

#endif
