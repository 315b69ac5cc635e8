#include "burble/case/value.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "burble/base/memory.h"
#include "burble/base/number.h"
#include "burble/base/spelling.h"
#include "burble/base/text.h"
#include "burble/case/path.h"

_Static_assert(sizeof(GridKind) == sizeof(int), "a word is stored as an int");

enum { MAX_WORDS = 32 }; /* of a list: a bit each */
static const char no_words[] = "none";

static int word_count(const Key *key)
{
    int count = 0;
    while (key->words && key->words[count])
        count++;
    return count;
}

/* -1 if it is not in the list. */
static int word_place(const char *const *words, const char *word)
{
    for (int w = 0; words[w]; w++)
        if (strcasecmp(words[w], word) == 0) return w;
    return -1;
}

int key_max_values(const Key *key)
{
    switch (key->type) {
    case KEY_REAL: return (int)(key->size / sizeof(double));
    case KEY_INTEGER: return (int)(key->size / sizeof(int));
    case KEY_WORDS: return MAX_WORDS;
    default: return 1;
    }
}

int key_min_values(const Key *key)
{
    if (key->type == KEY_WORDS) return 0;
    return key->min_values ? key->min_values : key_max_values(key);
}

bool key_is_text(const Key *key)
{
    return key->type == KEY_TEXT || key->type == KEY_NAME || key->type == KEY_PATH;
}

void key_write_choices(const Key *key, Writer *out)
{
    const int count = word_count(key);
    const char *quote = key->type == KEY_INTEGER ? "" : "'";
    for (int w = 0; w < count; w++) {
        if (w > 0) writer_printf(out, w + 1 < count ? ", " : " or ");
        writer_printf(out, "%s%s%s", quote, key->words[w], quote);
    }
    if (count > 0) return;
    if (key->type == KEY_LOGICAL) writer_printf(out, ".true. or .false.");
    if (key->type == KEY_REAL) writer_printf(out, "%g to %g", key->range.low, key->range.high);
    if (key->type == KEY_INTEGER)
        writer_printf(out, "%.0f to %.0f", key->range.low, key->range.high);
}

/* Ends a message with what the value may be. */
static Status refuse_with_choices(const Key *key, Error *error)
{
    Writer choices = {0};
    key_write_choices(key, &choices);
    error_append(error, " %s", choices.text);
    free(choices.text);
    return STATUS_BAD_INPUT;
}

static bool is_allowed(const Key *key, double number)
{
    if (key->words) return word_place(key->words, number_format(number).text) >= 0;
    return number >= key->range.low && number <= key->range.high;
}

static Status parse_number(const Key *key, void *member, int element, const char *text,
                           Error *error)
{
    double number = 0;
    REQUIRE(number_parse(text, strlen(text), &number), error, "'%.64s' is not a finite number%s",
            text, strchr(text, ',') ? "; write a decimal point, not a decimal comma" : "");
    REQUIRE(key->type == KEY_REAL || number == floor(number), error, "%.64s is not a whole number",
            text);
    if (!is_allowed(key, number)) {
        error_format(error, "%.64s is out of range; it must be%s", text, key->words ? "" : " from");
        return refuse_with_choices(key, error);
    }
    if (key->type == KEY_REAL)
        ((double *)member)[element] = number;
    else
        ((int *)member)[element] = (int)number;
    return STATUS_OK;
}

/* Stricter than Fortran, which reads any word that starts with T or F, such as "fine". */
static Status parse_logical(const Key *key, bool *member, const char *text, Error *error)
{
    static const char *const yes[] = {"t", ".t", ".t.", "true", ".true", ".true.", NULL};
    static const char *const no[] = {"f", ".f", ".f.", "false", ".false", ".false.", NULL};
    *member = word_place(yes, text) >= 0;
    if (*member || word_place(no, text) >= 0) return STATUS_OK;
    error_format(error, "'%.64s' is not a logical value; it must be", text);
    return refuse_with_choices(key, error);
}

static Status parse_word(const Key *key, void *member, const char *text, Error *error)
{
    const int place = word_place(key->words, text);
    if (place >= 0) {
        *(unsigned *)member =
            key->type == KEY_WORD ? (unsigned)place : *(unsigned *)member | 1U << place;
        return STATUS_OK;
    }
    if (key->type == KEY_WORDS && strcasecmp(text, no_words) == 0) return STATUS_OK;
    Spelling spelling = {.typed = text};
    for (int w = 0; key->words[w]; w++)
        spelling_consider(&spelling, key->words[w]);
    error_format(error, "unknown word '%.64s'; ", text);
    if (spelling_is_close(&spelling))
        error_append(error, "did you mean '%s'? It must be", spelling.nearest);
    else
        error_append(error, "it must be");
    return refuse_with_choices(key, error);
}

static bool has_control_character(const char *text)
{
    while ((unsigned char)*text >= ' ')
        text++;
    return *text != '\0';
}

/* The resolved case must be able to hold the path in its absolute form. */
static Status check_path(const char *path, Error *error)
{
    char *absolute = path_absolute(path);
    const bool fits = strlen(absolute) <= LONGEST_TEXT, is_plain = !has_control_character(absolute);
    free(absolute);
    REQUIRE(fits, error, "the path is longer than the limit of %d bytes", LONGEST_TEXT);
    REQUIRE(is_plain, error, "the path has a control character, such as a tab or a line end");
    return STATUS_OK;
}

static Status parse_text(const Key *key, char **member, const char *text, Error *error)
{
    free(*member);
    *member = key->type == KEY_PATH ? memory_printf("%s", text) : text_printable(text);
    if (key->type == KEY_PATH) return check_path(text, error);
    REQUIRE(strlen(*member) <= LONGEST_TEXT, error, "the text is longer than the limit of %d bytes",
            LONGEST_TEXT);
    return STATUS_OK;
}

Status value_parse(const Key *key, void *member, int element, const char *text, Error *error)
{
    switch (key->type) {
    case KEY_REAL:
    case KEY_INTEGER: return parse_number(key, member, element, text, error);
    case KEY_LOGICAL: return parse_logical(key, member, text, error);
    case KEY_WORD:
    case KEY_WORDS: return parse_word(key, member, text, error);
    default: return parse_text(key, (char **)member, text, error);
    }
}

void value_clear(const Key *key, void *member)
{
    if (key_is_text(key)) free(*(char **)member);
    memset(member, 0, key->size);
}

void value_unset(const Key *key, void *member)
{
    value_clear(key, member);
    for (int e = 0; key->type == KEY_REAL && e < key_max_values(key); e++)
        ((double *)member)[e] = key->unset;
    if (key->type == KEY_INTEGER || key->type == KEY_WORD) *(int *)member = (int)key->unset;
}

/* A list ends at its first unset element. */
static void write_numbers(const Key *key, const void *member, Writer *out)
{
    for (int e = 0; e < key_max_values(key); e++) {
        const double number =
            key->type == KEY_REAL ? ((const double *)member)[e] : ((const int *)member)[e];
        if (!is_allowed(key, number)) return;
        writer_printf(out, "%s%s", e ? ", " : "", number_format(number).text);
    }
}

static void write_words(const Key *key, unsigned member, Writer *out)
{
    for (unsigned w = 0; key->words[w]; w++)
        if (key->type == KEY_WORD ? member == w : (member >> w & 1) != 0)
            writer_printf(out, "%s'%s'", out->text ? ", " : "", key->words[w]);
    if (key->type == KEY_WORDS && !out->text) writer_printf(out, "'%s'", no_words);
}

static void write_text(const Key *key, const char *text, Writer *out)
{
    if (!text) return;
    char *absolute = key->type == KEY_PATH ? path_absolute(text) : NULL;
    writer_printf(out, "'");
    for (const char *at = absolute ? absolute : text; *at; at++)
        writer_printf(out, "%s%c", *at == '\'' ? "'" : "", *at);
    writer_printf(out, "'");
    free(absolute);
}

char *value_format(const Key *key, const void *member)
{
    Writer out = {0};
    switch (key->type) {
    case KEY_REAL:
    case KEY_INTEGER: write_numbers(key, member, &out); break;
    case KEY_LOGICAL: writer_printf(&out, *(const bool *)member ? ".true." : ".false."); break;
    case KEY_WORD:
    case KEY_WORDS: write_words(key, *(const unsigned *)member, &out); break;
    default: write_text(key, *(char *const *)member, &out);
    }
    return out.text;
}
