/* Every line is blank, a comment, a title above the points, a row of points, or text that is
 * skipped with a notice. A line that may be a damaged point is an error. */
#include "burble/grid/generate/point_list.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/grid/generate/columns.h"

typedef struct {
    TextLine text;
    int number;
    bool is_set_apart;
} Row;

typedef struct {
    const char *name;
    const Log *log;
    Columns columns; /* as a header names them */
    Row *rows;
    int row_count;
    int numeric_titles;
} Table;

static Status at_line(const Table *table, int number, Status status, Error *error)
{
    if (status != STATUS_OK) error_prepend(error, "%s:%d: ", table->name, number);
    return status;
}

static bool is_blank(const TextLine *line)
{
    return line->number_count + line->word_count == 0;
}

/* Words may follow the numbers, as remarks. */
static bool is_row(const Table *table, const TextLine *line)
{
    return line->leading_numbers >= 2 || columns_fit(table->columns, line);
}

/* A title that is only a number, as "2412", or the four bounds of an MSES file's domain. */
static bool is_numeric_title(const Table *table, const TextLine *line)
{
    Error unused;
    return line->word_count == 0 && (line->number_count == 1 || line->number_count >= 4) &&
           !columns_fit(table->columns, line) && table->numeric_titles < 2 &&
           text_line_require_plain_numbers(line, &unused) == STATUS_OK;
}

/* Among the points, only a label or a sentence is text. */
static bool is_label(const TextLine *line)
{
    const Span word = line->first_word;
    if (line->leading_numbers > 0 || text_line_is_mistyped_point(line)) return false;
    const bool is_worded = isalpha((unsigned char)*word.start);
    if (line->number_count == 0) return is_worded || line->word_count != 2;
    return is_worded && (line->word_count >= 2 || word.end[-1] == ':');
}

/* Straight after the last row, a line may be a point that is damaged or cut short. */
static bool may_be_last_point(const TextLine *line)
{
    const bool starts_as_one = line->leading_numbers == 1 && line->word_count <= 1;
    if (line->leading_numbers == 1 && text_line_has_mistyped_decimal(line)) return true;
    return text_line_is_mistyped_point(line) || (starts_as_one && !line->has_comment);
}

static Status refuse_line(const TextLine *line, Error *error)
{
    const Span text = line->text, word = line->first_word;
    TRY(text_line_require_plain_numbers(line, error));
    REQUIRE(line->word_count == 0, error,
            "'%.*s' is not a number; a line holds x and y, and a comment starts with #",
            span_quoted_length(word), word.start);
    return FAILURE(error, STATUS_BAD_INPUT, "expected two numbers, x and y, but found %d in '%.*s'",
                   line->number_count, span_quoted_length(text), text.start);
}

static Status add_row(Table *table, Row row, Error *error)
{
    TRY(text_line_require_plain_numbers(&row.text, error));
    REQUIRE(table->row_count < MAX_LISTED_POINTS, error,
            "there are more than %d points; a few hundred describe an airfoil", MAX_LISTED_POINTS);
    APPEND(table->rows, table->row_count, row);
    return STATUS_OK;
}

static const char *next_line(const char *text)
{
    text += strcspn(text, "\n");
    return *text ? text + 1 : text;
}

/* Reads as far as the first row, and counts the lines in `number`. */
static Status read_titles(Table *table, const char **text, int *number, Error *error)
{
    for (; **text; *text = next_line(*text), ++*number) {
        const TextLine line = text_line_split(*text);
        if (is_numeric_title(table, &line)) {
            table->numeric_titles++;
        } else if (is_row(table, &line)) {
            if (!columns_fit(table->columns, &line)) table->columns = (Columns){0};
            break;
        } else if (text_line_is_mistyped_point(&line) || (line.number_count && !line.word_count)) {
            return at_line(table, *number, refuse_line(&line, error), error);
        } else if (columns_of_header(*text).sides) {
            table->columns = columns_of_header(*text);
        }
    }
    return STATUS_OK;
}

/* Where the notes after the points start. A line that stands alone and holds more than a
 * point is a note, such as a date. */
static const char *end_of_rows(const Table *table, const char *text)
{
    const char *end = text;
    bool follows_row = true;
    for (; *text; text = next_line(text)) {
        const TextLine line = text_line_split(text);
        const bool is_plain = line.word_count == 0 && line.number_count == 2;
        const bool is_one = is_row(table, &line);
        if (is_one && (follows_row || is_plain)) end = next_line(text);
        if (follows_row && may_be_last_point(&line)) end = next_line(text);
        follows_row = is_one;
    }
    return end;
}

static Status read_rows(Table *table, const char *text, int number, Error *error)
{
    const char *end = end_of_rows(table, text);
    for (bool is_set_apart = false; *text; text = next_line(text), number++) {
        const TextLine line = text_line_split(text);
        const bool is_note = text >= end, is_one = !is_note && is_row(table, &line);
        if (is_one) {
            TRY(at_line(table, number, add_row(table, (Row){line, number, is_set_apart}, error),
                        error));
        } else if (!is_blank(&line)) {
            if (!is_note && !is_label(&line))
                return at_line(table, number, refuse_line(&line, error), error);
            if (table->row_count > 1)
                log_notice(table->log, "%s:%d: skipped '%.*s', which is not a point%s", table->name,
                           number, span_quoted_length(line.text), line.text.start,
                           is_note ? ", and any text below it" : "");
            if (is_note) break;
        }
        is_set_apart = !is_one;
    }
    return STATUS_OK;
}

static bool is_constant(const Table *table, int column)
{
    for (int n = 1; n < table->row_count; n++)
        if (fabs(table->rows[n].text.fields[column] - table->rows[0].text.fields[column]) > 1e-9)
            return false;
    return true;
}

static bool runs_one_way(const Table *table, int column)
{
    const Row *rows = table->rows;
    const double heading =
        rows[table->row_count - 1].text.fields[column] - rows->text.fields[column];
    for (int n = 1; n < table->row_count; n++)
        if (!((rows[n].text.fields[column] - rows[n - 1].text.fields[column]) * heading > 0))
            return false;
    return true;
}

/* Without a header, three columns are x, y and z, or x and the ordinates of both sides. */
static Columns guess_columns(const Table *table)
{
    const Columns plain = {.sides = 1, .x = {0}, .y = {1}, .z = -1};
    for (int n = 0; n < table->row_count; n++)
        if (table->rows[n].text.leading_numbers != 3) return plain;
    if (table->row_count < 2 || !runs_one_way(table, 0))
        return (Columns){.sides = 1, .x = {0}, .y = {1}, .z = 2};
    log_notice(table->log, "%s: the three columns are read as x and the y of each side",
               table->name);
    return (Columns){.sides = 2, .x = {0, 0}, .y = {1, 2}, .z = -1};
}

static Status choose_plane(const Table *table, Columns *columns, Error *error)
{
    if (columns->z < 0 || is_constant(table, columns->z)) return STATUS_OK;
    REQUIRE(is_constant(table, columns->y[0]), error,
            "%s: all three columns vary, but a section lies in a plane; if one is no coordinate, "
            "name the columns in a line above them, as in 'n x y'",
            table->name);
    log_notice(table->log, "%s: y is constant, so z is taken as up", table->name);
    columns->y[0] = columns->z;
    return STATUS_OK;
}

static Status require_fit(const Table *table, Columns columns, const TextLine *line, Error *error)
{
    const int length = span_quoted_length(line->text);
    if (table->columns.sides) {
        REQUIRE(columns_fit(columns, line), error,
                "'%.*s' lacks a number in a column that the header names", length,
                line->text.start);
        return STATUS_OK;
    }
    const bool has_zero_z = line->leading_numbers == 3 && line->fields[2] == 0;
    REQUIRE(
        line->leading_numbers == 2 || has_zero_z || columns.z >= 0 || columns.sides == 2, error,
        "expected two numbers, x and y, but found %d in '%.*s'; with more columns, name them in "
        "a line above",
        line->leading_numbers, length, line->text.start);
    return STATUS_OK;
}

static Status take_points(const Table *table, PointList *list, Error *error)
{
    Columns columns = table->columns.sides ? table->columns : guess_columns(table);
    TRY(choose_plane(table, &columns, error));
    for (const Row *row = table->rows; row < table->rows + table->row_count; row++)
        TRY(at_line(table, row->number, require_fit(table, columns, &row->text, error), error));
    /* The first of two sides is taken backward, so that they meet. */
    for (int side = 0; side < columns.sides; side++)
        for (int n = 0; n < table->row_count; n++) {
            const Row *row = &table->rows[side + 1 < columns.sides ? table->row_count - 1 - n : n];
            const Vec2 at =
                vec2(row->text.fields[columns.x[side]], row->text.fields[columns.y[side]]);
            APPEND(list->points, list->count,
                   (ListedPoint){at, row->number, row->is_set_apart && columns.sides == 1});
        }
    return STATUS_OK;
}

static void report_remarks(const Table *table)
{
    for (int n = 0; n < table->row_count && !table->columns.sides; n++) {
        const Span word = table->rows[n].text.first_word;
        if (table->rows[n].text.word_count == 0) continue;
        log_notice(table->log,
                   "%s:%d: '%.*s' and any other words after a point are taken as remarks",
                   table->name, table->rows[n].number, span_quoted_length(word), word.start);
        return;
    }
}

Status point_list_parse(PointList *list, const char *text, const char *name, const Log *log,
                        Error *error)
{
    *list = (PointList){0};
    Table table = {.name = name, .log = log};
    int number = 1;
    Status status = read_titles(&table, &text, &number, error);
    if (status == STATUS_OK) status = read_rows(&table, text, number, error);
    if (status == STATUS_OK && table.row_count) status = take_points(&table, list, error);
    if (status == STATUS_OK) report_remarks(&table);
    free(table.rows);
    return status;
}

void point_list_drop_first(PointList *list)
{
    list->count--;
    memmove(list->points, list->points + 1, (size_t)list->count * sizeof *list->points);
}

Bounds bounds_of_points(const ListedPoint *points, int count)
{
    Bounds bounds = {points[0].at, points[0].at};
    for (int n = 1; n < count; n++) {
        const Vec2 at = points[n].at;
        bounds.low = vec2(fmin(bounds.low.x, at.x), fmin(bounds.low.y, at.y));
        bounds.high = vec2(fmax(bounds.high.x, at.x), fmax(bounds.high.y, at.y));
    }
    return bounds;
}
