#include "burble/grid/generate/point_list.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"

enum { LONGEST_NUMBER = 63, LONGEST_QUOTE = 40, MAX_FIELDS = 3 };

typedef struct {
    const char *start, *end;
} Span;

typedef struct {
    Span text; /* without its comment */
    int number_count, word_count;
    int leading_numbers; /* before the first word */
    double numbers[MAX_FIELDS];
    Span first_word;
} Line;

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
        if (has_point && *at == '-' && isdigit((unsigned char)at[-1])) break;
        has_point |= *at == '.';
    }
    return at;
}

static Line split_line(const char *start)
{
    Line line = {.text = {start, start + strcspn(start, "\n#!%")}};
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
            if (line.number_count < MAX_FIELDS) line.numbers[line.number_count] = value;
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

/* A comma between digits, on a line that has no decimal point and more than two fields. */
static bool has_decimal_comma(const Line *line)
{
    const Span text = line->text;
    if (line->number_count + line->word_count <= 2) return false;
    if (memchr(text.start, '.', (size_t)(text.end - text.start))) return false;
    int commas = 0;
    for (const char *at = text.start + 1; at + 1 < text.end; at++)
        commas += *at == ',' && isdigit((unsigned char)at[-1]) && isdigit((unsigned char)at[1]);
    const bool is_x_y_zero = commas == 2 && line->number_count == 3 && line->numbers[2] == 0;
    return commas > 0 && !is_x_y_zero;
}

/* The precision for "%.*s" that shows the start of a span and cuts no character in two. */
static int quoted_length(Span span)
{
    if (span.end - span.start <= LONGEST_QUOTE) return (int)(span.end - span.start);
    int length = LONGEST_QUOTE;
    while (length > 0 && ((unsigned char)span.start[length] & 0xc0) == 0x80)
        length--;
    return length;
}

static bool is_point(const Line *line)
{
    const bool has_zero_z = line->number_count == 3 && line->numbers[2] == 0;
    return line->word_count == 0 && (line->number_count == 2 || has_zero_z);
}

static Status require_point(const Line *line, Error *error)
{
    const Span text = line->text, word = line->first_word;
    REQUIRE(!has_typographic_minus(text), error,
            "'%.*s' has a typographic minus sign; type a plain '-' in its place",
            quoted_length(text), text.start);
    REQUIRE(!has_decimal_comma(line), error,
            "'%.*s' has a decimal comma; write numbers with a decimal point, as in 0.5",
            quoted_length(text), text.start);
    REQUIRE(line->word_count == 0, error,
            "'%.*s' is not a number; a line holds x and y, and a comment starts with #",
            quoted_length(word), word.start);
    REQUIRE(is_point(line), error, "expected two numbers, x and y, but found %d in '%.*s'",
            line->number_count, quoted_length(text), text.start);
    return STATUS_OK;
}

/* Two fields, of which one is a decimal with a typo in it. */
static bool is_mistyped_point(const Line *line)
{
    const Span word = line->first_word;
    if (line->number_count + line->word_count != 2) return false;
    if (has_typographic_minus(line->text) && line->number_count == 1) return true;
    const char *point = memchr(word.start, '.', (size_t)(word.end - word.start));
    return point && isdigit((unsigned char)point[1]) && line->number_count == 1;
}

/* Above the points, words make a title. Among them, only a label or a sentence is text. A line that
 * may be a damaged point is never skipped. */
static bool is_text(const Line *line, bool among_points)
{
    const Span word = line->first_word;
    if (line->word_count == 0 || line->leading_numbers >= 2 || is_mistyped_point(line))
        return false;
    if (!among_points) return true;
    if (line->leading_numbers > 0) return false;
    const bool is_worded = isalpha((unsigned char)*word.start);
    if (line->number_count == 0) return is_worded || line->word_count != 2;
    return is_worded && (line->word_count >= 2 || word.end[-1] == ':');
}

/* A title that is only a number, as "2412", or the four bounds of an MSES file's domain. */
static bool is_numeric_header(const Line *line)
{
    return line->word_count == 0 && (line->number_count == 1 || line->number_count >= 4) &&
           !has_decimal_comma(line);
}

Status point_list_parse(PointList *list, const char *text, const char *name, const Log *log,
                        Error *error)
{
    *list = (PointList){0};
    int headers = 0;
    for (int number = 1; *text; number++) {
        const Line line = split_line(text);
        text += strcspn(text, "\n");
        if (*text) text++;
        if (line.number_count + line.word_count == 0) continue;
        if (is_text(&line, list->count > 0)) {
            if (list->count > 1)
                log_notice(log, "%s:%d: skipped '%.*s', which is not a point", name, number,
                           quoted_length(line.text), line.text.start);
            continue;
        }
        if (list->count == 0 && is_numeric_header(&line) && ++headers <= 2) continue;
        if (require_point(&line, error) != STATUS_OK) {
            error_prepend(error, "%s:%d: ", name, number);
            return STATUS_BAD_INPUT;
        }
        REQUIRE(list->count < MAX_LISTED_POINTS, error,
                "%s:%d: there are more than %d points; a few hundred describe an airfoil", name,
                number, MAX_LISTED_POINTS);
        APPEND(list->points, list->count,
               (ListedPoint){vec2(line.numbers[0], line.numbers[1]), number});
    }
    return STATUS_OK;
}
