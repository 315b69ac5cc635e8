/* The names in the line above a table's rows. */
#ifndef BURBLE_BASE_HEADER_H
#define BURBLE_BASE_HEADER_H

#include <stdbool.h>

enum { MAX_HEADER_NAMES = 8, LONGEST_HEADER_NAME = 31 };

/* Each name is cut down to its letters, in lower case and without a unit in brackets. */
typedef struct {
    char names[MAX_HEADER_NAMES][LONGEST_HEADER_NAME + 1];
    int count;
} Header;

/* Of the line that starts here, be it a comment or not. Empty cells do not count. */
Header header_split(const char *line);

bool header_name_is_one_of(const char *name, const char *const *words, int count);

#endif
