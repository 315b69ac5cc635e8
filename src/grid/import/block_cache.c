#include "burble/grid/import/block_cache.h"

#include <stdlib.h>

#include "burble/base/memory.h"

enum { MAX_BLOCK_NODES = 1 << 16, MAX_NODES_KEPT = 1 << 20 /* 25 MB */ };

BlockCache block_cache_create(int block_count)
{
    return (BlockCache){NEW(Vec3 *, block_count), block_count, 0};
}

static void forget_all(BlockCache *cache)
{
    for (int block = 0; block < cache->block_count; block++) {
        free(cache->points[block]);
        cache->points[block] = NULL;
    }
    cache->node_count = 0;
}

void block_cache_release(BlockCache *cache)
{
    forget_all(cache);
    free((void *)cache->points);
    *cache = (BlockCache){0};
}

static Status keep(BlockCache *cache, const NodeSource *source, int block, Box whole, Error *error)
{
    if (cache->node_count + box_count(whole) > MAX_NODES_KEPT) forget_all(cache);
    Vec3 *points = NEW(Vec3, box_count(whole));
    const Status status = source->read(source->state, block, whole, points, error);
    if (status != STATUS_OK) {
        free(points);
        return status;
    }
    cache->points[block] = points;
    cache->node_count += box_count(whole);
    return STATUS_OK;
}

Status block_cache_read(BlockCache *cache, const NodeSource *source, int block, Index size,
                        Box nodes, Vec3 *points, Error *error)
{
    const Box whole = box_of_size(size);
    if (box_count(whole) > MAX_BLOCK_NODES)
        return source->read(source->state, block, nodes, points, error);
    if (!cache->points[block]) TRY(keep(cache, source, block, whole, error));
    FOR_EACH_INDEX (node, nodes)
        *points++ = cache->points[block][box_offset(whole, node)];
    return STATUS_OK;
}
