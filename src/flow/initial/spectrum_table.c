#include "burble/flow/initial/spectrum_table.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/header.h"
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
    int damaged;                     /* words that stand for a number */
    int first_hole;                  /* the words before the first empty cell */
    double values[MAX_HEADER_NAMES]; /* NaN for a word, and past the last one */
} Line;

typedef struct {
    int wavenumber, energy;
    int count; /* of a header's names; 0 without one */
} Columns;

static const Columns UNNAMED = {.wavenumber = 0, .energy = 1};

/* Spreadsheets quote fields, and pad with no-break spaces. */
static size_t gap_at(const char *at, bool has_decimal_commas)
{
    if (strncmp(at, "\xc2\xa0", 2) == 0) return 2;
    if (*at == ',') return !has_decimal_commas || !isdigit((unsigned char)at[1]);
    return *at && strchr(" \t;\"", *at);
}

/* A spreadsheet's errors, such as #N/A, start no comment. */
static bool ends_line(const char *at)
{
    static const char *const errors[] = {"#N/A", "#DIV/0", "#VALUE", "#NUM!", "#REF!", "#NAME?"};
    for (int n = 0; *at == '#' && n < COUNT_OF(errors); n++)
        if (strncmp(at, errors[n], strlen(errors[n])) == 0) return false;
    return strchr("\n#!%", *at) != NULL;
}

/* A mark for a missing value, a number with signs round it, or a decimal with a letter in it. */
static bool is_damaged_number(const char *word)
{
    static const char *const marks[] = {"n/a", "N/A", "NA", "nan", "NaN", "NAN", "inf", "Inf"};
    if (*word == '#' || header_name_is_one_of(word, marks, COUNT_OF(marks))) return true;
    int letters = 0;
    for (const char *at = word; *at; at++)
        letters += isalpha((unsigned char)*at) != 0;
    const char *point = strchr(word, '.');
    if (point && isdigit((unsigned char)point[1])) return letters <= 1;
    return letters == 0 && strpbrk(word, "0123456789");
}

static void add_word(Line *line, const char *word, size_t length)
{
    char text[LONGEST_NUMBER] = "";
    for (size_t n = 0; n < length && length < sizeof text; n++)
        text[n] = (char)(word[n] == ',' ? '.' : word[n]);
    double value = 0;
    const bool is_number = length < sizeof text && number_parse(text, length, &value);
    if (is_number && line->words < MAX_HEADER_NAMES) line->values[line->words] = value;
    line->words++;
    line->numbers += is_number;
    line->damaged += !is_number && is_damaged_number(text);
}

static Line split_line(const char *at, bool has_decimal_commas)
{
    Line line = {.first_hole = MAX_HEADER_NAMES};
    for (int n = 0; n < MAX_HEADER_NAMES; n++)
        line.values[n] = NAN;
    for (bool is_cell_empty = true; !ends_line(at); at += gap_at(at, has_decimal_commas)) {
        const char *word = at;
        while (!ends_line(at) && gap_at(at, has_decimal_commas) == 0)
            at++;
        if (at > word) add_word(&line, word, (size_t)(at - word));
        is_cell_empty = is_cell_empty && at == word;
        if (*at != ',' && *at != ';' && *at != '\t') continue;
        if (is_cell_empty && line.words < line.first_hole) line.first_hole = line.words;
        is_cell_empty = true;
    }
    return line;
}

/* Without a header, only words may follow the two numbers. */
static bool is_row(const Line *line, Columns columns)
{
    if (isnan(line->values[columns.wavenumber] + line->values[columns.energy])) return false;
    if (columns.count == 0) return isnan(line->values[2]);
    const bool may_be_shifted =
        line->first_hole <= columns.wavenumber || line->first_hole <= columns.energy;
    if (line->words < columns.count) return !may_be_shifted;
    return line->words == columns.count || line->numbers < line->words;
}

static bool has_empty_cell_between_commas(const char *at)
{
    for (; !ends_line(at); at++)
        if (at[0] == ',' && at[1] == ',' && isdigit((unsigned char)at[2])) return true;
    return false;
}

/* Commas are decimal ones if the line is a row that way. */
static Line read_line(const char *at, Columns columns)
{
    const Line line = split_line(at, !has_empty_cell_between_commas(at));
    return is_row(&line, columns) ? line : split_line(at, false);
}

/* Leaves the columns as they are unless the line names both. */
static void read_header(const char *at, Columns *columns)
{
    static const char *const wavenumbers[] = {"k", "kappa", "wavenumber"};
    static const char *const energies[] = {"e", "ek", "energy", "spectrum", "energyspectrum"};
    const Header header = header_split(at);
    Columns named = {-1, -1, header.count};
    for (int n = header.count - 1; n >= 0; n--) {
        if (header_name_is_one_of(header.names[n], wavenumbers, COUNT_OF(wavenumbers)))
            named.wavenumber = n;
        if (header_name_is_one_of(header.names[n], energies, COUNT_OF(energies))) named.energy = n;
    }
    if (named.wavenumber >= 0 && named.energy >= 0) *columns = named;
}

/* A title may hold both names too, but not in the place of two columns. */
static bool is_under_title(const char *at, Columns columns)
{
    const Line line = read_line(at, UNNAMED);
    return line.words == 2 && line.numbers == 2 && columns.wavenumber + columns.energy > 1;
}

/* Above the first row, a line that may be a damaged row is no title. */
static bool is_title(const Line *line, Columns columns)
{
    if (is_row(line, columns)) return false;
    if (line->numbers + line->damaged == line->words) return false;
    if (columns.count && line->words <= columns.count + 2) return line->numbers == 0;
    return isnan(line->values[0]) || (line->words > 2 && line->numbers <= line->words / 2);
}

static Status add_row(SpectrumPoint **points, int *count, const Line *line, Columns columns,
                      Error *error)
{
    REQUIRE(is_row(line, columns), error,
            "a row must be two numbers: k and E(k); start a comment with #, and name any more "
            "columns in a line above");
    const SpectrumPoint point = {line->values[columns.wavenumber], line->values[columns.energy]};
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
    Columns columns = UNNAMED;
    Status status = STATUS_OK;
    for (int number = 1; *text && status == STATUS_OK; number++) {
        if (count == 0 && is_under_title(text, columns)) columns = UNNAMED;
        const Line line = read_line(text, columns);
        if (line.words > 0 && (count > 0 || !is_title(&line, columns)))
            status = add_row(&points, &count, &line, columns, error);
        else if (count == 0)
            read_header(text, &columns);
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
