#include "burble/case/namelist.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "burble/base/memory.h"

typedef struct {
    const char *at;
    int line;
    int item_count;
} Scanner;

enum {
    LONGEST_QUOTATION = 40, /* of the user's text in a message */
    LONGEST_REPEATED = 256  /* so that repeat counts cannot fill the memory */
};

static char *copy_of(const char *text, size_t length)
{
    return memcpy(NEW(char, length + 1), text, length);
}

static bool is_one_of(char character, const char *set)
{
    return character && strchr(set, character);
}

/* The length of the entry of a null-terminated list that the text starts with, or 0. */
static size_t starts_with_any(const char *text, const char *const *list)
{
    for (; *list; list++)
        if (strncmp(text, *list, strlen(*list)) == 0) return strlen(*list);
    return 0;
}

/* Text pasted from a document brings no-break, thin and zero-width spaces. */
static size_t blank_length(const char *at)
{
    static const char *const pasted[] = {"\u00A0", "\u2009", "\u200B", "\u202F", "\u3000", NULL};
    if (is_one_of(*at, " \t\f\v\r")) return 1;
    return (unsigned char)*at < 0x80 ? 0 : starts_with_any(at, pasted);
}

static const char *after_blanks(const char *at)
{
    while (blank_length(at))
        at += blank_length(at);
    return at;
}

static size_t name_length(const char *at)
{
    size_t length = 0;
    if (!isalpha((unsigned char)*at)) return 0;
    while (isalnum((unsigned char)at[length]) || at[length] == '_')
        length++;
    return length;
}

static bool ends_value(const char *at)
{
    return !*at || blank_length(at) || is_one_of(*at, "\n,;/!&$");
}

static int quotation_length(const char *at)
{
    int length = 0;
    while (at[length] && at[length] != '\n' &&
           (length < LONGEST_QUOTATION || (at[length] & 0xC0) == 0x80))
        length++;
    return length;
}

/* Skips blanks, line ends and comments. */
static void skip_space(Scanner *scanner)
{
    for (;; scanner->at++, scanner->line++) {
        scanner->at = after_blanks(scanner->at);
        if (is_one_of(*scanner->at, "!#")) scanner->at += strcspn(scanner->at, "\n");
        if (*scanner->at != '\n') return;
    }
}

static bool accept(Scanner *scanner, char character)
{
    skip_space(scanner);
    if (*scanner->at != character) return false;
    scanner->at++;
    return true;
}

static Status count_item(Scanner *scanner, Error *error)
{
    REQUIRE(++scanner->item_count <= NAMELIST_MAX_ITEMS, error,
            "the file has more than %d groups, keys and values, which is the limit",
            NAMELIST_MAX_ITEMS);
    return STATUS_OK;
}

static char *scan_name(Scanner *scanner)
{
    const size_t length = name_length(scanner->at);
    char *name = copy_of(scanner->at, length);
    for (size_t c = 0; c < length; c++)
        name[c] = (char)tolower((unsigned char)name[c]);
    scanner->at += length;
    return name;
}

/* A count too large to be valid reads as one more than the largest that is. */
static int scan_count(Scanner *scanner)
{
    int count = 0;
    for (; isdigit((unsigned char)*scanner->at); scanner->at++) {
        count = 10 * count + (*scanner->at - '0');
        if (count > NAMELIST_MAX_VALUES) count = NAMELIST_MAX_VALUES + 1;
    }
    return count;
}

/* Leaves the subscript as it is if there is none. */
static bool scan_subscript(Scanner *scanner, int *subscript)
{
    skip_space(scanner);
    if (isdigit((unsigned char)*scanner->at)) *subscript = scan_count(scanner);
    return *subscript > 0;
}

/* What follows the first colon. A negative stride needs both ends. */
static bool scan_section(Scanner *scanner, Assignment *assignment)
{
    skip_space(scanner);
    if (!is_one_of(*scanner->at, ":)") && !scan_subscript(scanner, &assignment->last)) return false;
    if (accept(scanner, ':')) {
        const int sign = accept(scanner, '-') ? -1 : 1;
        if (!scan_subscript(scanner, &assignment->stride)) return false;
        assignment->stride *= sign;
    }
    if (assignment->stride < 0) return assignment->last && assignment->last <= assignment->first;
    return !assignment->last || assignment->last >= assignment->first;
}

static Status parse_designator(Scanner *scanner, Assignment *assignment, Error *error)
{
    assignment->line = scanner->line;
    assignment->name = scan_name(scanner);
    if (!accept(scanner, '(')) return STATUS_OK;
    assignment->first = 1;
    bool is_valid = scan_subscript(scanner, &assignment->first);
    if (accept(scanner, ':')) is_valid = is_valid && scan_section(scanner, assignment);
    REQUIRE(is_valid && accept(scanner, ')'), error,
            "the subscript of %.64s must be like (2), (1:3) or (1:3:2), counted from 1",
            assignment->name);
    return STATUS_OK;
}

/* Only what follows tells the key in "t = 1" from the value in "psi = t". */
static bool starts_assignment(Scanner ahead)
{
    if (!name_length(ahead.at)) return false;
    ahead.at += name_length(ahead.at);
    if (!accept(&ahead, '(')) return accept(&ahead, '=');
    ahead.at += strcspn(ahead.at, ")=\n");
    accept(&ahead, ')');
    return accept(&ahead, '=');
}

/* Null if the string is not closed before the next group. */
static const char *closing_quote(const char *opening)
{
    for (const char *at = opening + 1; *at; at++) {
        if (*at == '\n' && is_one_of(*after_blanks(at + 1), "&$")) return NULL;
        if (*at == *opening && *++at != *opening) return at - 1;
    }
    return NULL;
}

/* A doubled quote stands for one, and a string goes on from one line to the next. */
static char *between_quotes(const char *opening, const char *closing)
{
    char *text = NEW(char, closing - opening), *out = text;
    for (const char *at = opening + 1; at < closing; at += *at == *opening ? 2 : 1)
        if (*at != '\n') *out++ = *at;
    return text;
}

char *namelist_unquote(const char *text)
{
    const char *closing = is_one_of(*text, "'\"") ? closing_quote(text) : NULL;
    return closing && !closing[1] ? between_quotes(text, closing) : copy_of(text, strlen(text));
}

static Status parse_quoted(Scanner *scanner, NamelistValue *value, Error *error)
{
    const char *opening = scanner->at, *closing = closing_quote(opening);
    REQUIRE(closing && ends_value(closing + 1), error,
            "the quote at %.*s is not closed; end the text with a plain %c, and double any "
            "inside it",
            quotation_length(opening), opening, *opening);
    value->text = between_quotes(opening, closing);
    value->is_quoted = true;
    for (; scanner->at <= closing; scanner->at++)
        scanner->line += *scanner->at == '\n';
    return STATUS_OK;
}

static Status check_bare_character(const char *at, const char *value, Error *error)
{
    static const char *const quotes[] = {"\u2018", "\u2019", "\u201A", "\u201C", "\u201D", "\u201E",
                                         "\u00AB", "\u00BB", "\u00B4", "`",      NULL};
    static const char *const dashes[] = {"\u2212", "\u2010", "\u2011", "\u2013", "\u2014", NULL};
    REQUIRE(!starts_with_any(at, quotes), error,
            "typographic quotes at %.*s; type plain ones, ' or \"", quotation_length(value), value);
    REQUIRE(!starts_with_any(at, dashes), error, "a typographic dash at %.*s; type a plain -",
            quotation_length(value), value);
    REQUIRE(!is_one_of(*at, "='\""), error, "a stray %c at %.*s", *at, quotation_length(value),
            value);
    return STATUS_OK;
}

static Status parse_bare(Scanner *scanner, NamelistValue *value, Error *error)
{
    const char *start = scanner->at;
    for (; !ends_value(scanner->at); scanner->at++)
        TRY(check_bare_character(scanner->at, start, error));
    if (scanner->at > start) value->text = copy_of(start, (size_t)(scanner->at - start));
    return STATUS_OK;
}

/* Appends a copy. */
static Status add_value(Scanner *scanner, Assignment *assignment, NamelistValue value, Error *error)
{
    REQUIRE(assignment->value_count < NAMELIST_MAX_VALUES, error, "more than %d values",
            NAMELIST_MAX_VALUES);
    TRY(count_item(scanner, error));
    if (value.text) value.text = copy_of(value.text, strlen(value.text));
    APPEND(assignment->values, assignment->value_count, value);
    return STATUS_OK;
}

/* One of c, r*c and r*. */
static Status parse_value(Scanner *scanner, Assignment *assignment, bool follows_bare_comma,
                          Error *error)
{
    int repeats = 1;
    const size_t digits = strspn(scanner->at, "0123456789");
    if (digits > 0 && scanner->at[digits] == '*') {
        repeats = scan_count(scanner);
        scanner->at++;
        REQUIRE(repeats > 0, error, "a repeat count must be at least 1");
    }
    NamelistValue value = {.follows_bare_comma = follows_bare_comma};
    Status status = is_one_of(*scanner->at, "'\"") ? parse_quoted(scanner, &value, error)
                                                   : parse_bare(scanner, &value, error);
    if (repeats > 1 && value.text && strlen(value.text) > LONGEST_REPEATED)
        status = FAILURE(error, STATUS_BAD_INPUT, "a repeated value may have at most %d bytes",
                         LONGEST_REPEATED);
    for (int r = 0; r < repeats && status == STATUS_OK; r++)
        status = add_value(scanner, assignment, value, error);
    free(value.text);
    return status;
}

/* Stops at the next key, or at whatever may end the group. */
static Status parse_values(Scanner *scanner, Assignment *assignment, Error *error)
{
    const char *value_end = NULL;
    for (bool expects_value = true;;) {
        skip_space(scanner);
        const char *at = scanner->at;
        if (!*at || is_one_of(*at, "/&$") || starts_assignment(*scanner)) return STATUS_OK;
        REQUIRE(*at != ';', error, "a semicolon; separate values and keys with commas or blanks");
        if (accept(scanner, ',')) {
            if (expects_value) TRY(add_value(scanner, assignment, (NamelistValue){0}, error));
            expects_value = true;
            continue;
        }
        const bool follows_bare_comma = value_end && *value_end == ',' && at == value_end + 1;
        TRY(parse_value(scanner, assignment, follows_bare_comma, error));
        value_end = scanner->at;
        expects_value = false;
    }
}

static Status parse_assignment(Scanner *scanner, Assignment *assignment, Error *error)
{
    TRY(count_item(scanner, error));
    TRY(parse_designator(scanner, assignment, error));
    if (!accept(scanner, '=')) {
        scanner->line = assignment->line;
        return FAILURE(error, STATUS_BAD_INPUT, "'=' is missing after '%.64s'", assignment->name);
    }
    const Status status = parse_values(scanner, assignment, error);
    if (status != STATUS_OK) error_prepend(error, "%.64s: ", assignment->name);
    return status;
}

/* Fortran would end the group in the middle of 1/3 or grids/wing.xyz, and say nothing. */
static Status parse_slash(Scanner *scanner, Error *error)
{
    const char *slash = scanner->at++, *next = after_blanks(scanner->at);
    const char *after_number = after_blanks(next + strspn(next, "0123456789."));
    const bool divides =
        isdigit((unsigned char)*next) && (!*after_number || is_one_of(*after_number, ",/!\n"));
    REQUIRE(ends_value(slash + 1) && slash[1] != '/' && !divides, error,
            "the slash at '%.*s' would end the group; put a path in quotes, and write a fraction "
            "as a decimal",
            quotation_length(slash), slash);
    return STATUS_OK;
}

/* The length of the "&end", "$end" or lone "$" that the text starts with, or 0. */
static size_t end_mark_length(const char *at)
{
    if (!is_one_of(*at, "&$")) return 0;
    const size_t length = name_length(at + 1);
    if (length == 3 && strncasecmp(at + 1, "end", length) == 0) return 1 + length;
    return length == 0 && *at == '$';
}

static Status parse_group(Scanner *scanner, NamelistGroup *group, Error *error)
{
    TRY(count_item(scanner, error));
    scanner->at++;
    group->line = scanner->line;
    group->name = scan_name(scanner);
    accept(scanner, ',');
    for (skip_space(scanner); name_length(scanner->at); skip_space(scanner)) {
        APPEND(group->assignments, group->assignment_count, (Assignment){0});
        TRY(parse_assignment(scanner, &group->assignments[group->assignment_count - 1], error));
    }
    const char *at = scanner->at;
    if (*at == '/') return parse_slash(scanner, error);
    scanner->at += end_mark_length(at);
    if (scanner->at > at) return STATUS_OK;
    REQUIRE(!*at || is_one_of(*at, "&$"), error, "expected a key of &%.64s, but found '%.*s'",
            group->name, quotation_length(at), at);
    scanner->line = group->line;
    return FAILURE(error, STATUS_BAD_INPUT, "the group &%.64s is not closed; end it with a /",
                   group->name);
}

static Status parse_remark(Scanner *scanner, Namelist *self, Error *error)
{
    const char *start = scanner->at;
    const size_t length = strcspn(start, "\n!");
    scanner->at += strcspn(start, "\n");
    if (!memchr(start, '=', length)) return STATUS_OK;
    APPEND(self->remarks, self->remark_count, (Remark){copy_of(start, length), scanner->line});
    return count_item(scanner, error);
}

static Status parse_file(Scanner *scanner, Namelist *self, Error *error)
{
    for (skip_space(scanner); *scanner->at; skip_space(scanner)) {
        const char *at = scanner->at;
        if (end_mark_length(at) > 1) {
            scanner->at += end_mark_length(at);
        } else if (*at == ',') {
            scanner->at++;
        } else if (is_one_of(*at, "&$") && name_length(at + 1)) {
            APPEND(self->groups, self->group_count, (NamelistGroup){0});
            TRY(parse_group(scanner, &self->groups[self->group_count - 1], error));
        } else {
            TRY(parse_remark(scanner, self, error));
        }
    }
    return STATUS_OK;
}

Status namelist_parse(Namelist *self, const char *text, const char *name, Error *error)
{
    *self = (Namelist){0};
    Scanner scanner = {.at = text, .line = 1};
    const Status status = parse_file(&scanner, self, error);
    if (status != STATUS_OK) {
        error_prepend(error, "%s:%d: ", name, scanner.line);
        namelist_release(self);
    }
    return status;
}

void namelist_release(Namelist *self)
{
    for (int g = 0; g < self->group_count; g++) {
        NamelistGroup *group = &self->groups[g];
        for (int a = 0; a < group->assignment_count; a++)
            assignment_release(&group->assignments[a]);
        free(group->assignments);
        free(group->name);
    }
    for (int r = 0; r < self->remark_count; r++)
        free(self->remarks[r].text);
    free(self->groups);
    free(self->remarks);
    *self = (Namelist){0};
}

Status assignment_parse_name(Assignment *self, const char *text, Error *error)
{
    Scanner scanner = {.at = after_blanks(text)};
    TRY(parse_designator(&scanner, self, error));
    skip_space(&scanner);
    REQUIRE(*self->name && !*scanner.at, error, "'%.64s' is not the name of a key", text);
    return STATUS_OK;
}

Status assignment_parse_values(Assignment *self, const char *text, Error *error)
{
    Scanner scanner = {.at = text};
    TRY(parse_values(&scanner, self, error));
    REQUIRE(!*scanner.at, error, "'%.*s' cannot be part of the value", quotation_length(scanner.at),
            scanner.at);
    return STATUS_OK;
}

void assignment_release(Assignment *self)
{
    for (int v = 0; v < self->value_count; v++)
        free(self->values[v].text);
    free(self->values);
    free(self->name);
    *self = (Assignment){0};
}
