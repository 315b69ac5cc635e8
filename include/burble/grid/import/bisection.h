/* Finds a place in a list that is sorted by position. */
#ifndef BURBLE_GRID_IMPORT_BISECTION_H
#define BURBLE_GRID_IMPORT_BISECTION_H

#include <stddef.h>
#include <stdint.h>

/* The last item that starts at or before `position`, or else the first. Each item is a struct whose
 * first member is the int64_t at which it starts. */
static inline int last_item_starting_by(const void *items, int count, size_t item_size,
                                        int64_t position)
{
    int low = 0, high = count;
    while (high - low > 1) {
        const int middle = low + (high - low) / 2;
        const void *item = (const char *)items + (size_t)middle * item_size;
        if (*(const int64_t *)item <= position)
            low = middle;
        else
            high = middle;
    }
    return low;
}

#endif
