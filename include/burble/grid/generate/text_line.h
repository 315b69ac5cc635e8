/* One line of a coordinate file, split into numbers and words. */
#ifndef BURBLE_GRID_GENERATE_TEXT_LINE_H
#define BURBLE_GRID_GENERATE_TEXT_LINE_H

#include <stdbool.h>

#include "burble/base/error.h"

enum { MAX_FIELDS = 8 };

typedef struct {
    const char *start, *end;
} Span;

typedef struct {
    Span text; /* without its comment */
    bool has_comment;
    int number_count, word_count;
    int leading_numbers;       /* before the first word */
    double fields[MAX_FIELDS]; /* NaN for a word, and past the last field */
    Span first_word;
} TextLine;

TextLine text_line_split(const char *start);

/* The precision for "%.*s" that shows the start of a span and cuts no character in two. */
int span_quoted_length(Span span);

/* Fails on a decimal comma or a typographic minus, which would split or hide a number. */
Status text_line_require_plain_numbers(const TextLine *line, Error *error);
/* Two fields, of which one is a decimal with a typo in it. */
bool text_line_is_mistyped_point(const TextLine *line);
/* Whether the first word is such a decimal. */
bool text_line_has_mistyped_decimal(const TextLine *line);

#endif
