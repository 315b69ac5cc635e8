#include "burble/flow/initial/spectrum_table.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/base/number.h"

/* J. Fluid Mech. 48 (1971), the 2 inch grid at t U0 / M = 42, as in Doddi's Table 3.1. */
SpectrumTable spectrum_table_cbc(void)
{
    static const SpectrumPoint points[] = {
        {0.2, 129}, {0.25, 230},  {0.3, 322}, {0.4, 435},   {0.5, 457}, {0.7, 380}, {1, 270},
        {1.5, 168}, {2, 120},     {2.5, 89},  {3, 70.3},    {4, 47},    {6, 24.7},  {8, 12.6},
        {10, 7.42}, {12.5, 3.96}, {15, 2.33}, {17.5, 1.34}, {20, 0.8}};
    return (SpectrumTable){points, COUNT_OF(points)};
}

enum { LONGEST_NUMBER = 64 };

typedef struct {
    int words, numbers;
    bool starts_with_number;
    double values[2];
} Line;

/* Spreadsheets quote fields, and pad with no-break spaces. */
static size_t gap_at(const char *at, bool has_decimal_commas)
{
    if (strncmp(at, "\xc2\xa0", 2) == 0) return 2;
    if (*at == ',') return !has_decimal_commas || !isdigit((unsigned char)at[1]);
    return *at && strchr(" \t;\"", *at);
}

static bool ends_line(const char *at)
{
    return strchr("\n#!%", *at) != NULL;
}

static void add_word(Line *line, const char *word, size_t length)
{
    char text[LONGEST_NUMBER] = "";
    for (size_t n = 0; n < length && length < sizeof text; n++)
        text[n] = (char)(word[n] == ',' ? '.' : word[n]);
    double value = 0;
    const bool is_number = length < sizeof text && number_parse(text, length, &value);
    if (line->words == 0) line->starts_with_number = is_number;
    if (line->words < 2) line->values[line->words] = value;
    line->words++;
    line->numbers += is_number;
}

static Line split_line(const char *at, bool has_decimal_commas)
{
    Line line = {0};
    while (!ends_line(at)) {
        const char *word = at;
        while (!ends_line(at) && gap_at(at, has_decimal_commas) == 0)
            at++;
        if (at > word) add_word(&line, word, (size_t)(at - word));
        at += gap_at(at, has_decimal_commas);
    }
    return line;
}

/* Commas are decimal ones if there would be more than two numbers otherwise. */
static Line read_line(const char *at)
{
    const Line line = split_line(at, false);
    if (line.words <= 2) return line;
    const Line other = split_line(at, true);
    return other.words == 2 && other.numbers == 2 ? other : line;
}

static Status add_line(SpectrumPoint **points, int *count, Line line, Error *error)
{
    const bool is_title = line.words > 2 && line.numbers <= line.words / 2;
    const bool is_heading = *count == 0 && (!line.starts_with_number || is_title);
    if (line.words == 0 || is_heading) return STATUS_OK;
    REQUIRE(line.words == 2 && line.numbers == 2, error,
            "a row must be two numbers: k and E(k); start a comment with #");
    const SpectrumPoint point = {line.values[0], line.values[1]};
    REQUIRE(point.wavenumber >= 0 && point.energy >= 0, error, "k and E(k) cannot be negative");
    REQUIRE(*count == 0 || point.wavenumber > (*points)[*count - 1].wavenumber, error,
            "k must rise, but %g follows %g", point.wavenumber, (*points)[*count - 1].wavenumber);
    APPEND(*points, *count, point);
    return STATUS_OK;
}

Status spectrum_table_parse(SpectrumTable *table, const char *text, const char *name, Error *error)
{
    SpectrumPoint *points = NULL;
    int count = 0;
    Status status = STATUS_OK;
    for (int number = 1; *text && status == STATUS_OK; number++) {
        status = add_line(&points, &count, read_line(text), error);
        if (status != STATUS_OK) error_prepend(error, "%s:%d: ", name, number);
        text += strcspn(text, "\n");
        text += *text == '\n';
    }
    if (status == STATUS_OK && count < 2)
        status = FAILURE(error, STATUS_BAD_INPUT,
                         "%s: a spectrum needs at least two rows of k and E(k), but this has %d",
                         name, count);
    *table = (SpectrumTable){points, count};
    if (status != STATUS_OK) spectrum_table_release(table);
    return status;
}

void spectrum_table_release(SpectrumTable *table)
{
    free((void *)table->points);
    *table = (SpectrumTable){0};
}

double spectrum_table_at(SpectrumTable table, double wavenumber)
{
    const SpectrumPoint *high = table.points, *last = high + table.count - 1;
    if (wavenumber < high->wavenumber) return high->energy * pow(wavenumber / high->wavenumber, 4);
    if (wavenumber >= last->wavenumber)
        return wavenumber <= last->wavenumber * (1 + 1e-9) ? last->energy : 0;
    while (high->wavenumber <= wavenumber)
        high++;
    const SpectrumPoint *low = high - 1;
    if (low->wavenumber == 0 || low->energy == 0 || high->energy == 0)
        return low->energy + (high->energy - low->energy) * (wavenumber - low->wavenumber) /
                                 (high->wavenumber - low->wavenumber);
    const double share =
        log(wavenumber / low->wavenumber) / log(high->wavenumber / low->wavenumber);
    return low->energy * pow(high->energy / low->energy, share);
}
