#include "burble/grid/import/text_numbers.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/base/text.h"
#include "burble/grid/import/bisection.h"
#include "burble/grid/import/decimal.h"

enum { MAX_WORD_LENGTH = 256, WORDS_PER_MARK = 256, END_OF_DOS_FILE = 0x1a };
static const int64_t MAX_NUMBERS = 1000000000000;

typedef struct {
    const char *text;
    size_t length;
    int64_t line_ends; /* before it */
    bool follows_bare_comma;
} Word;

static bool is_separator(unsigned char byte)
{
    return byte > ' ' ? byte == ','
                      : byte == ' ' || (byte >= '\t' && byte <= '\r') || byte == END_OF_DOS_FILE;
}

/* Moves past separators and comments, which run from # or ! to the end of the line. */
static int64_t skip_to_word(ByteSource *source, int64_t offset, Word *word)
{
    bool in_comment = false;
    unsigned char previous = 0;
    for (ByteView view; (view = byte_source_view(source, offset, 1)).count > 0;)
        for (size_t n = 0; n < view.count; previous = view.bytes[n++], offset++) {
            const unsigned char byte = view.bytes[n];
            if (byte == '\n' || byte == '\r') {
                in_comment = false;
                word->line_ends += byte == '\r' || previous != '\r';
            } else if (byte == '#' || byte == '!') {
                in_comment = true;
            } else if (!in_comment && !is_separator(byte)) {
                word->follows_bare_comma = previous == ',' && isdigit(byte);
                return offset;
            }
        }
    return offset;
}

/* Fields of a fixed width may touch, so that a word has a second decimal point. The next number
 * then starts at its sign, or after an exponent's two or three digits. Zero if neither tells. */
static size_t start_of_touching_number(const char *text, size_t second_point)
{
    size_t digits = second_point;
    while (isdigit((unsigned char)text[digits - 1]))
        digits--;
    if (text[digits - 1] != '-' && text[digits - 1] != '+') return 0;
    if (!isalpha((unsigned char)text[digits - 2])) return digits - 1;
    const size_t count = second_point - digits;
    return count == 2 ? second_point : count == 3 || count == 4 ? second_point - 1 : 0;
}

static size_t word_length(const char *text, size_t max_length)
{
    size_t length = 0;
    for (int points = 0; length < max_length && !is_separator((unsigned char)text[length]);
         length++) {
        points += text[length] == '.';
        if (points != 2) continue;
        const size_t next = start_of_touching_number(text, length);
        if (next > 0) return next;
        points++;
    }
    return length;
}

/* The word lasts until the source is next read; it is empty at the end of the file. */
static Word next_word(ByteSource *source, int64_t *offset)
{
    Word word = {0};
    *offset = skip_to_word(source, *offset, &word);
    const ByteView view = byte_source_view(source, *offset, MAX_WORD_LENGTH);
    const size_t max_length = view.count < MAX_WORD_LENGTH ? view.count : MAX_WORD_LENGTH;
    word.text = (const char *)view.bytes;
    word.length = word_length(word.text, max_length);
    *offset += (int64_t)word.length;
    return word;
}

/* Takes the count off a word such as 3*0.5. Zero if it is no count. */
static int64_t take_repeat(Word *word)
{
    const char *star = memchr(word->text, '*', word->length);
    if (!star) return 1;
    int64_t repeat = 0;
    for (const char *at = word->text; at < star; at++) {
        if (*at < '0' || *at > '9' || repeat > MAX_NUMBERS) return 0;
        repeat = 10 * repeat + (*at - '0');
    }
    word->length -= (size_t)(star + 1 - word->text);
    word->text = star + 1;
    return repeat;
}

static Status refuse_word(Word word, int64_t line, Error *error)
{
    char *start = memory_printf("%.*s", word.length < 40 ? (int)word.length : 40, word.text);
    char *printable = text_printable(start);
    error_format(error, "line %lld: '%s' is not a finite number", (long long)line, printable);
    if (strchr(start, '.') != strrchr(start, '.'))
        error_append(error, "; if these are numbers that touch, write them in wider fields");
    free(printable);
    free(start);
    return STATUS_BAD_INPUT;
}

static Status survey(TextNumbers *numbers, Error *error)
{
    int64_t offset = 0, line = 1;
    for (;; numbers->word_count++) {
        if (numbers->word_count % WORDS_PER_MARK == 0)
            APPEND(numbers->marks, numbers->mark_count, (TextMark){numbers->count, offset});
        const Word word = next_word(numbers->source, &offset);
        if (word.length == 0) break;
        line += word.line_ends;
        if (numbers->count == 1) numbers->first_stands_alone = word.line_ends > 0;
        numbers->has_comma_between_digits |= word.follows_bare_comma;
        Word number = word;
        const int64_t repeat = take_repeat(&number);
        double value = 0;
        int digits = 0;
        if (repeat == 0 || word.length == MAX_WORD_LENGTH ||
            !decimal_parse(number.text, number.length, &value, &digits))
            return refuse_word(word, line, error);
        if (digits > numbers->max_digits) numbers->max_digits = digits;
        numbers->count += repeat;
        REQUIRE(numbers->count <= MAX_NUMBERS, error,
                "line %lld: the file holds more than the limit of %g numbers", (long long)line,
                (double)MAX_NUMBERS);
    }
    REQUIRE(offset == numbers->source->size, error, "line %lld: the file cannot be read",
            (long long)line);
    return STATUS_OK;
}

Status text_numbers_create(TextNumbers *numbers, ByteSource *source, Error *error)
{
    *numbers = (TextNumbers){.source = source};
    const Status status = survey(numbers, error);
    if (status != STATUS_OK) text_numbers_release(numbers);
    return status;
}

void text_numbers_release(TextNumbers *numbers)
{
    free(numbers->marks);
    numbers->marks = NULL;
    numbers->mark_count = 0;
}

bool text_numbers_read(TextNumbers *numbers, int64_t first, int64_t count, double *values)
{
    TextMark at = numbers->marks[last_item_starting_by(numbers->marks, numbers->mark_count,
                                                       sizeof(TextMark), first)];
    if (numbers->cursor.index <= first && numbers->cursor.index > at.index) at = numbers->cursor;
    const int64_t end = first + count;
    for (int64_t index = first; index < end;) {
        numbers->cursor = at; /* the next read may start within this word's repeats */
        Word word = next_word(numbers->source, &at.offset);
        if (word.length == 0) return false;
        at.index += take_repeat(&word);
        if (at.index <= index) continue;
        double value = 0;
        int digits = 0;
        if (!decimal_parse(word.text, word.length, &value, &digits)) return false;
        for (; index < at.index && index < end; index++)
            *values++ = value;
    }
    if (at.index == end) numbers->cursor = at;
    return true;
}
