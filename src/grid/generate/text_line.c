#include "burble/grid/generate/text_line.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"

enum { LONGEST_NUMBER = 63, LONGEST_QUOTE = 40 };

/* The bytes that the first of these strings takes up at `at`; 0 if none is there. */
static size_t match_any(const char *at, const char *const *strings, int count)
{
    for (int n = 0; n < count; n++)
        if (strncmp(at, strings[n], strlen(strings[n])) == 0) return strlen(strings[n]);
    return 0;
}

static size_t separator_at(const char *at)
{
    static const char *const wide_blanks[] = {"\u00a0", "\u2009", "\u200b",
                                              "\u202f", "\u3000", "\ufeff"};
    if (*at && strchr(" \t\r\f\v\x1a,;|\"'", *at)) return 1;
    return (unsigned char)*at < 0x80 ? 0 : match_any(at, wide_blanks, COUNT_OF(wide_blanks));
}

/* A decimal number, whose exponent may have Fortran's D. */
static bool parse_number(Span field, double *value)
{
    char digits[LONGEST_NUMBER + 1] = "", *end = NULL;
    const size_t length = (size_t)(field.end - field.start);
    if (length > LONGEST_NUMBER) return false;
    memcpy(digits, field.start, length);
    if (strspn(digits, "0123456789+-.eEdD") != length) return false;
    char *exponent = strpbrk(digits, "dD");
    if (exponent) *exponent = 'e';
    *value = strtod(digits, &end);
    return end == digits + length && fabs(*value) < 1e30;
}

/* A minus sign after a decimal's last digit starts a new field, as in full columns of fixed width.
 */
static const char *end_of_field(const char *at, const char *end)
{
    bool has_point = *at == '.';
    for (at++; at < end && !separator_at(at); at++) {
        const bool is_sign = *at == '-' && (isdigit((unsigned char)at[1]) || at[1] == '.');
        if (has_point && is_sign && isdigit((unsigned char)at[-1])) break;
        has_point |= *at == '.';
    }
    return at;
}

TextLine text_line_split(const char *start)
{
    TextLine line = {.text = {start, start + strcspn(start, "\n#!%")}};
    line.has_comment = *line.text.end && *line.text.end != '\n';
    for (int n = 0; n < MAX_FIELDS; n++)
        line.fields[n] = NAN;
    for (const char *at = start; at < line.text.end;) {
        const size_t separator = separator_at(at);
        if (separator) {
            at += separator;
            continue;
        }
        const Span field = {at, end_of_field(at, line.text.end)};
        double value = 0;
        if (parse_number(field, &value)) {
            if (line.word_count == 0) line.leading_numbers++;
            const int column = line.number_count + line.word_count;
            if (column < MAX_FIELDS) line.fields[column] = value;
            line.number_count++;
        } else if (line.word_count++ == 0) {
            line.first_word = field;
        }
        at = field.end;
    }
    return line;
}

static bool has_typographic_minus(Span text)
{
    static const char *const dashes[] = {"\u2212", "\u2010", "\u2011", "\u2012",
                                         "\u2013", "\u2014", "\uff0d"};
    for (const char *at = text.start; at < text.end; at++) {
        const size_t dash = match_any(at, dashes, COUNT_OF(dashes));
        if (dash && (isdigit((unsigned char)at[dash]) || at[dash] == '.')) return true;
    }
    return false;
}

/* A comma between digits, on a line that has no decimal point and has other separators too. */
static bool has_decimal_comma(const TextLine *line)
{
    const Span text = line->text;
    if (line->number_count + line->word_count <= 2) return false;
    if (memchr(text.start, '.', (size_t)(text.end - text.start))) return false;
    int commas = 0;
    for (const char *at = text.start + 1; at + 1 < text.end; at++)
        commas += *at == ',' && isdigit((unsigned char)at[-1]) && isdigit((unsigned char)at[1]);
    const bool only_commas_separate = commas == line->number_count - 1;
    return commas > 0 && !only_commas_separate;
}

int span_quoted_length(Span span)
{
    if (span.end - span.start <= LONGEST_QUOTE) return (int)(span.end - span.start);
    int length = LONGEST_QUOTE;
    while (length > 0 && ((unsigned char)span.start[length] & 0xc0) == 0x80)
        length--;
    return length;
}

Status text_line_require_plain_numbers(const TextLine *line, Error *error)
{
    const Span text = line->text;
    REQUIRE(!has_typographic_minus(text), error,
            "'%.*s' has a typographic minus sign; type a plain '-' in its place",
            span_quoted_length(text), text.start);
    REQUIRE(!has_decimal_comma(line), error,
            "'%.*s' has a decimal comma; write numbers with a decimal point, as in 0.5",
            span_quoted_length(text), text.start);
    return STATUS_OK;
}

bool text_line_is_mistyped_point(const TextLine *line)
{
    if (line->number_count != 1 || line->word_count != 1) return false;
    return has_typographic_minus(line->text) || text_line_has_mistyped_decimal(line);
}

bool text_line_has_mistyped_decimal(const TextLine *line)
{
    if (line->word_count == 0) return false;
    const Span word = line->first_word;
    const char *point = memchr(word.start, '.', (size_t)(word.end - word.start));
    if (!point || !isdigit((unsigned char)point[1])) return false;
    int letters = 0;
    for (const char *at = word.start; at < point; at++)
        letters += isalpha((unsigned char)*at) != 0;
    return letters <= 1;
}
