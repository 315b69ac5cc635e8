#include "burble/grid/block_links.h"

#include <stdlib.h>

#include "burble/base/memory.h"

BlockLinks block_links_create(const Grid *grid)
{
    const BlockLinks links = {NEW(int, grid->block_count), NEW(int, grid->connection_count)};
    for (int block = 0; block < grid->block_count; block++)
        links.first[block] = -1;
    for (int link = grid->connection_count - 1; link >= 0; link--) {
        const int block = grid->connections[link].region.block;
        links.next[link] = links.first[block];
        links.first[block] = link;
    }
    return links;
}

void block_links_release(BlockLinks *links)
{
    free(links->first);
    free(links->next);
    *links = (BlockLinks){0};
}
