/* The numbers of a Fortran list-directed text file, by their place in the list. */
#ifndef BURBLE_GRID_IMPORT_TEXT_NUMBERS_H
#define BURBLE_GRID_IMPORT_TEXT_NUMBERS_H

#include "burble/grid/import/byte_source.h"

/* A place between two words: how many numbers, and how many bytes, lie before it. */
typedef struct {
    int64_t index, offset;
} TextMark;

typedef struct {
    ByteSource *source;
    int64_t count, word_count; /* a repeat such as 3*0.5 is three numbers in one word */
    bool first_stands_alone;   /* on its line */
    bool has_comma_between_digits;
    int max_digits;
    TextMark *marks;
    int mark_count;
    TextMark cursor;
} TextNumbers;

/* Checks and counts the whole file. After a failure there is nothing to release. */
Status text_numbers_create(TextNumbers *numbers, ByteSource *source, Error *error);
void text_numbers_release(TextNumbers *numbers);

bool text_numbers_read(TextNumbers *numbers, int64_t first, int64_t count, double *values);

#endif
