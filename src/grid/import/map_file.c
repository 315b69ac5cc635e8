#include "burble/grid/import/map_file.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/base/number.h"
#include "burble/base/text.h"
#include "burble/grid/import/boundary_types.h"
#include "burble/grid/import/grid_file.h"

enum { SIDE_NUMBERS = 6, MAX_ENTRIES = 10 * MAX_BLOCKS, LONGEST_TYPE = 128 };
static const char SEPARATORS[] = " \t,\\";

/* A type, if there is one, then whole numbers, then perhaps a flag. */
typedef struct {
    int number; /* in the file */
    char type[LONGEST_TYPE];
    int values[2 * SIDE_NUMBERS];
    int value_count;
} Line;

typedef struct {
    const Statements *statements;
    const char *rest; /* of the text */
    Line line;
    Index *sizes;       /* of each block */
    bool numbers_edges; /* Construct2D's 2D maps: faces 1 to 4 are imin, imax, jmin and jmax */
} Map;

static bool ends_line(const char *at)
{
    return strchr("\n#!", *at) != NULL;
}

static size_t word_length(const char *at)
{
    return strcspn(at, " \t,\\\n#!");
}

static bool is_number(const char *at)
{
    double value = 0;
    return number_parse(at, word_length(at), &value);
}

static bool has_typographic_quote(const char *text)
{
    return strstr(text, "\u2018") || strstr(text, "\u2019") || strstr(text, "\u201c") ||
           strstr(text, "\u201d");
}

/* Without quotes, the type runs up to the first number. */
static Status read_type(const char **at, Line *line, Error *error)
{
    const char *start = *at, *end = start;
    if (*start == '\'' || *start == '"') {
        end = start + 1 + strcspn(start + 1, *start == '"' ? "\"\n" : "'\n");
        REQUIRE(*end == *start, error, "the type's quote is not closed");
        start++;
        *at = end + 1;
    } else {
        for (; !ends_line(*at) && !is_number(*at); *at = end + strspn(end, SEPARATORS))
            end = *at + word_length(*at);
    }
    REQUIRE(end - start < LONGEST_TYPE, error, "the type is longer than %d bytes",
            LONGEST_TYPE - 1);
    memcpy(line->type, start, (size_t)(end - start));
    REQUIRE(!has_typographic_quote(line->type), error,
            "%s has typographic quotes; use plain ones (')", line->type);
    return STATUS_OK;
}

static bool is_logical(const char *at)
{
    char word[16];
    const char *letters = at + strspn(at, ".'\"");
    snprintf(word, sizeof word, "%.*s", (int)strcspn(letters, ".'\" \t,\\\n#!"), letters);
    return boundary_type_is(word, "true") || boundary_type_is(word, "false") ||
           boundary_type_is(word, "t") || boundary_type_is(word, "f") ||
           boundary_type_is(word, "1") || boundary_type_is(word, "0");
}

/* Flags are passed over: the coordinates give an interface's orientation, and every wall counts in
 * the forces. */
static Status read_values(const char *at, Line *line, Error *error)
{
    for (at += strspn(at, SEPARATORS); !ends_line(at); at += strspn(at, SEPARATORS)) {
        const size_t length = word_length(at);
        const int shown = length < 40 ? (int)length : 40;
        double value = 0;
        if (line->value_count == COUNT_OF(line->values)) {
            REQUIRE(is_logical(at), error, "'%.*s' should be the swap flag, true or false", shown,
                    at);
        } else if (line->value_count != SIDE_NUMBERS || is_number(at) || !is_logical(at)) {
            REQUIRE(number_parse(at, length, &value) && value == floor(value) && fabs(value) < 1e9,
                    error, "'%.*s' is not a whole number below 1e9", shown, at);
            line->values[line->value_count++] = (int)value;
        }
        at += length;
    }
    return STATUS_OK;
}

static bool line_is_empty(const Line *line)
{
    return !line->type[0] && line->value_count == 0;
}

/* Passes over blank lines and comments. The line is empty at the end of the file. */
static Status next_line(Map *map, Error *error)
{
    Line *line = &map->line;
    *line = (Line){.number = line->number};
    while (*map->rest && line_is_empty(line)) {
        const char *at = map->rest + strspn(map->rest, SEPARATORS);
        map->rest += strcspn(map->rest, "\n");
        map->rest += *map->rest == '\n';
        line->number++;
        TRY(read_type(&at, line, error));
        TRY(read_values(at, line, error));
    }
    return STATUS_OK;
}

/* Some of NASA's maps number every block 1. */
static Status read_block(Map *map, int block, Error *error)
{
    const Grid *grid = map->statements->grid;
    const Line *line = &map->line;
    TRY(next_line(map, error));
    REQUIRE(!line->type[0] && (line->value_count == 3 || line->value_count == 4) &&
                (line->values[0] == block + 1 || line->values[0] == 1),
            error, "expected the number and the sizes of block %d", block + 1);
    const Index size =
        index_of(line->values[1], line->values[2], line->value_count == 4 ? line->values[3] : 1);
    const Index cells = grid->blocks[block].cells;
    REQUIRE(stated_size_fits(grid, block, size), error,
            "block %d has %d x %d x %d nodes here, but %d x %d x %d in the grid; is this the map "
            "of another grid?",
            block + 1, size.i, size.j, size.k, cells.i + 1, cells.j + 1,
            grid->dimension == 2 ? 1 : cells.k + 1);
    map->sizes[block] = size;
    return STATUS_OK;
}

static Status read_header(Map *map, Error *error)
{
    const int blocks = map->statements->grid->block_count;
    TRY(next_line(map, error));
    REQUIRE(!map->line.type[0] && map->line.value_count == 1, error,
            "a neutral map file starts with the number of blocks, alone on its line");
    REQUIRE(map->line.values[0] == blocks, error, "the map has %d blocks, but the grid has %d",
            map->line.values[0], blocks);
    for (int block = 0; block < blocks; block++)
        TRY(read_block(map, block, error));
    return STATUS_OK;
}

/* Faces 1 to 6 are kmin, kmax, imin, imax, jmin and jmax; the two ranges follow in cyclic order. */
static Status read_side(const Map *map, const int values[SIDE_NUMBERS], NodeRange *range,
                        Error *error)
{
    const int block = values[0], face = values[1], blocks = map->statements->grid->block_count;
    REQUIRE(block >= 1 && block <= blocks, error, "there is no block %d; the grid has %d", block,
            blocks);
    const int faces = map->numbers_edges ? 4 : 6;
    REQUIRE(face >= 1 && face <= faces, error, "there is no face %d; faces run from 1 to %d", face,
            faces);
    *range = (NodeRange){.block = block - 1, .size = map->sizes[block - 1]};
    const int axis = map->numbers_edges ? (face - 1) / 2 : ((face - 1) / 2 + 2) % 3;
    range->first.at[axis] = range->last.at[axis] = face % 2 ? 1 : range->size.at[axis];
    for (int which = 0; which < 2; which++) {
        const int along =
            map->numbers_edges ? face_tangent(face_of(axis, -1), which) : (axis + 1 + which) % 3;
        range->first.at[along] = values[2 + 2 * which];
        range->last.at[along] = values[3 + 2 * which];
    }
    return STATUS_OK;
}

static Status state_entry(const Map *map, bool interfaces, Error *error)
{
    const Line *line = &map->line;
    const char *type = line->type;
    const BoundaryKind kind = boundary_kind_of_type(type);
    const bool is_interface = boundary_type_is(type, "onetoone") ||
                              (kind == BOUNDARY_PERIODIC && line->value_count > SIDE_NUMBERS);
    REQUIRE(type[0], error, "expected a type, such as 'viscous_solid', before the numbers");
    REQUIRE(!boundary_type_is(type, "patched") && !boundary_type_is(type, "overset"), error,
            "'%s': patched and overset interfaces are not supported; blocks must meet node to node",
            type);
    REQUIRE(line->value_count == (is_interface ? 2 : 1) * SIDE_NUMBERS, error,
            "'%s' needs %s (block, face and two ranges%s), but has %d", type,
            is_interface ? "12 numbers" : "6 numbers", is_interface ? ", for each side" : "",
            line->value_count);
    if (is_interface != interfaces || boundary_type_is(type, "unprocessed")) return STATUS_OK;
    NodeRange range, donor;
    TRY(read_side(map, line->values, &range, error));
    if (!is_interface)
        return stated_patch(map->statements, range, patch_of((FaceRegion){0}, type, type, kind),
                            error);
    TRY(read_side(map, line->values + SIDE_NUMBERS, &donor, error));
    return stated_interface(map->statements, range, donor, kind == BOUNDARY_PERIODIC, error);
}

static Status state_entries(Map *map, bool interfaces, Error *error)
{
    for (int entries = 0;; entries++) {
        TRY(next_line(map, error));
        if (line_is_empty(&map->line)) return STATUS_OK;
        REQUIRE(entries < MAX_ENTRIES, error, "the map has more than %d entries", MAX_ENTRIES);
        TRY(state_entry(map, interfaces, error));
    }
}

/* In a map of one k plane, faces 3 and 4 look alike in both numberings; the others tell. */
static Status choose_numbering(Map *map, Error *error)
{
    Map ahead = *map;
    bool has_entries = false;
    Error reported_later;
    while (map->sizes[0].k == 1 && next_line(&ahead, &reported_later) == STATUS_OK) {
        if (line_is_empty(&ahead.line)) {
            REQUIRE(!has_entries, error,
                    "this 2D map lists only faces 3 and 4, which are imin and imax to some "
                    "programs and jmin and jmax to others; list the other faces too");
            break;
        }
        has_entries = true;
        for (int side = 0; side < ahead.line.value_count; side += SIDE_NUMBERS) {
            const int *values = ahead.line.values + side;
            if (values[1] == 3 || values[1] == 4) continue;
            map->numbers_edges = values[1] <= 2 && values[4] == values[5];
            return STATUS_OK;
        }
    }
    return STATUS_OK;
}

static Status state_all(Map *map, Error *error)
{
    TRY(read_header(map, error));
    TRY(choose_numbering(map, error));
    const Map after_header = *map;
    TRY(state_entries(map, false, error));
    *map = after_header;
    return state_entries(map, true, error);
}

Status map_file_state(const Statements *statements, const char *path, Error *error)
{
    char *text = NULL;
    TRY(text_read(path, &text, error));
    Map map = {statements, text, .sizes = NEW(Index, statements->grid->block_count)};
    const Status status = state_all(&map, error);
    if (status != STATUS_OK)
        error_prepend(error, "%s:%d: ", path, map.line.number > 0 ? map.line.number : 1);
    free(map.sizes);
    free(text);
    return status;
}
