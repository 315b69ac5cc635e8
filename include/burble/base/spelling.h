/* The nearest right spelling of a mistyped name. */
#ifndef BURBLE_BASE_SPELLING_H
#define BURBLE_BASE_SPELLING_H

#include <stdbool.h>

/* Insertions, deletions, replacements and swaps of neighbours that turn one word into the other,
 * whatever the letter case. Only the first 64 characters count. */
int spelling_distance(const char *a, const char *b);

/* Start as {.typed = word}, then consider each candidate. */
typedef struct {
    const char *typed;
    const char *nearest; /* null until a candidate has been considered */
    int cost;
} Spelling;

void spelling_consider(Spelling *spelling, const char *candidate);
/* Whether the nearest candidate is near enough to be what was meant. */
bool spelling_is_close(const Spelling *spelling);

#endif
