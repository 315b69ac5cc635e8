/* Software prefetch of the next row, spread over the work on this one. A sweep reads more streams
 * than the hardware prefetcher follows, and prefetching them all at once would stall. */
#ifndef BURBLE_BASE_LOOKAHEAD_H
#define BURBLE_BASE_LOOKAHEAD_H

#include "burble/base/field.h"
#include "burble/base/simd.h"

enum { MAX_SPANS = 16 }; /* unchecked: the residual's sweep adds up to 14 */

typedef struct {
    int steps; /* calls of lookahead_step that are still to come */
    int count;
    struct {
        const char *next;
        long bytes; /* a step */
    } spans[MAX_SPANS];
} Lookahead;

/* Adds the first `variables` of one row of a field. `steps` must have been set. */
static inline void lookahead_add(Lookahead *lookahead, const Field *field, Index row, int variables)
{
    const long lines = variables * field->pitch * (long)sizeof(Real) / CACHE_LINE;
    lookahead->spans[lookahead->count].next = (const char *)field_at(field, 0, row);
    lookahead->spans[lookahead->count++].bytes =
        (lines + lookahead->steps - 1) / lookahead->steps * CACHE_LINE;
}

/* For short passes, which have nothing to do meanwhile: fetches the row that follows in memory. */
static inline void lookahead_next_row(const Field *field, Index row, int variables)
{
    prefetch(field_at(field, 0, row) + field->variables * field->pitch,
             variables * field->pitch * (long)sizeof(Real));
}

static inline void lookahead_step(Lookahead *lookahead)
{
    lookahead->steps--;
    for (int n = 0; n < lookahead->count; n++) {
        const char *next = lookahead->spans[n].next, *end = next + lookahead->spans[n].bytes;
        for (; next < end; next += CACHE_LINE)
            prefetch_line(next);
        lookahead->spans[n].next = end;
    }
}

#endif
