/* Text as people save it: encodings, numbers and misspellings. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <iconv.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "burble/base/memory.h"
#include "burble/base/number.h"
#include "burble/base/random.h"
#include "burble/base/spelling.h"
#include "burble/base/text.h"

#define BYTES(literal) literal, sizeof(literal) - 1

static void assert_decodes(const char *bytes, size_t size, const char *expected)
{
    char *text = NULL;
    Error error;
    if (text_decode((const unsigned char *)bytes, size, "a.txt", &text, &error) != STATUS_OK)
        fail_msg("%s", error.message);
    assert_string_equal(text, expected);
    free(text);
}

static void assert_refused(const char *bytes, size_t size, const char *cause)
{
    char *text = NULL;
    Error error;
    assert_int_equal(text_decode((const unsigned char *)bytes, size, "a.txt", &text, &error),
                     STATUS_BAD_INPUT);
    assert_non_null(strstr(error.message, "a.txt"));
    assert_non_null(strstr(error.message, cause));
}

/* The C library's converter is the independent encoder. */
static void assert_decodes_from(const char *encoding, const char *mark, const char *text)
{
    char source[256], bytes[1024], *in = source, *out = bytes;
    size_t in_left = (size_t)snprintf(source, sizeof source, "%s%s", mark, text);
    size_t out_left = sizeof bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    if ((intptr_t)converter == -1) skip();
    assert_int_equal(iconv(converter, &in, &in_left, &out, &out_left), 0);
    iconv_close(converter);
    assert_decodes(bytes, (size_t)(out - bytes), text);
}

static void unicode_reads_with_or_without_a_mark(void **state)
{
    (void)state;
    const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    const char *text = "alpha = 45\u00B0 ! \u7FFC \U0001F6E9\n";
    for (int e = 0; e < COUNT_OF(encodings); e++) {
        assert_decodes_from(encodings[e], "", text);
        assert_decodes_from(encodings[e], "\uFEFF", text);
    }
}

static void legacy_codes_read_as_windows_1252(void **state)
{
    (void)state;
    assert_decodes(BYTES("45\xB0 and caf\xE9"), "45\u00B0 and caf\u00E9");
    assert_decodes(BYTES("\xC3\xA9 then \xE9 t"), "\u00E9 then \u00E9 t");
    assert_decodes_from("WINDOWS-1252", "", "€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ ÿ");
}

static void line_ends_and_padding_are_made_plain(void **state)
{
    (void)state;
    assert_decodes(BYTES("a\r\nb\rc\n\r\nd"), "a\nb\nc\n\nd");
    assert_decodes(BYTES("a\0\r\0\n\0b\0"), "a\nb");
    assert_decodes(BYTES("one line\n\x1A"), "one line\n");
    assert_decodes(BYTES("one line\n\0\0\0"), "one line\n");
    assert_decodes(BYTES(""), "");
}

static void binary_and_cut_files_are_refused(void **state)
{
    (void)state;
    assert_refused(BYTES("\x89HDF\r\n\x1A\n\0\0\0\0\0\b\b\0\x04"), "binary");
    assert_refused(BYTES("\x04\0\0\0\x01\0\0\0\0\0\0\0\x04\0\0\0"), "binary");
    assert_refused(BYTES("\0\0\0\0"), "binary");
    assert_refused(BYTES("\xFF\xFEg\0h\0i"), "middle of a character");
}

static void printable_text_is_one_line_of_utf8(void **state)
{
    (void)state;
    char *text = text_printable("a\nb\x1B[1m\t\xE9");
    assert_string_equal(text, "a b [1m\t\u00E9");
    free(text);
}

static void write_gzip(const char *path, const char *text, int repeats)
{
    gzFile file = gzopen(path, "wb1");
    for (int r = 0; r < repeats; r++)
        gzwrite(file, text, (unsigned)strlen(text));
    assert_int_equal(gzclose(file), Z_OK);
}

static void assert_unreadable(const char *path, const char *cause)
{
    char *text = NULL;
    Error error;
    assert_int_equal(text_read(path, &text, &error), STATUS_BAD_INPUT);
    assert_non_null(strstr(error.message, path));
    assert_non_null(strstr(error.message, cause));
}

static void files_are_unzipped_or_refused_by_cause(void **state)
{
    (void)state;
    char path[] = "/tmp/burble-text-XXXXXX", *text = NULL;
    close(mkstemp(path));
    Error error;
    write_gzip(path, "1 2\r\n", 5000);
    assert_int_equal(text_read(path, &text, &error), STATUS_OK);
    assert_int_equal(strlen(text), 4 * 5000);
    assert_memory_equal(text, "1 2\n1 2\n", 8);
    free(text);

    assert_int_equal(truncate(path, 30), 0);
    assert_unreadable(path, "cut short");
    char line[1025] = "";
    memset(line, 'x', 1024);
    write_gzip(path, line, TEXT_SIZE_LIMIT / 1024 + 1);
    assert_unreadable(path, "larger than 64 MiB");
    unlink(path);
    assert_unreadable(path, "cannot open");
    assert_unreadable("/tmp", "directory");
}

static void numbers_read_in_fortrans_forms(void **state)
{
    (void)state;
    const struct {
        const char *text;
        double value;
    } good[] = {{"12", 12},       {"-.5", -0.5},           {"+5.", 5},
                {"1.3D6", 1.3e6}, {"1d-3", 1e-3},          {"2.5Q+01", 25},
                {"1.E2", 100},    {"0.25-101", 0.25e-101}, {"1e-999", 0}};
    const char *const bad[] = {"",     ".",   "-",   "e5",    "1e",    "1e+", "1.2.3", "10-5",
                               "0x10", "nan", "inf", "1e999", "1e2.5", "1,5", "1 ",    "--1"};
    double value = 0;
    for (int g = 0; g < COUNT_OF(good); g++) {
        assert_true(number_parse(good[g].text, strlen(good[g].text), &value));
        assert_true(value == good[g].value);
    }
    for (int b = 0; b < COUNT_OF(bad); b++)
        assert_false(number_parse(bad[b], strlen(bad[b]), &value));
    assert_true(number_parse("12345", 2, &value) && value == 12);
}

static void formatted_numbers_read_back_exactly(void **state)
{
    (void)state;
    assert_string_equal(number_format(0.1).text, "0.1");
    Random random = {1};
    for (int trial = 0; trial < 5000; trial++) {
        const uint64_t bits = random_bits(&random);
        double value = 0, again = 0;
        memcpy(&value, &bits, sizeof value);
        const NumberText number = number_format(value);
        assert_int_equal(number_parse(number.text, strlen(number.text), &again), !!isfinite(value));
        if (isfinite(value)) assert_memory_equal(&value, &again, sizeof value);
    }
}

static void the_nearest_spelling_is_found(void **state)
{
    (void)state;
    assert_int_equal(spelling_distance("kitten", "sitting"), 3);
    assert_int_equal(spelling_distance("mahc", "MACH"), 1);
    assert_int_equal(spelling_distance("", "abc"), 3);
    const char *const keys[] = {"beta", "mach", "temperature"};
    const char *const typed[] = {"bta", "mach_number", "temp", "xylophone"};
    for (int t = 0; t < COUNT_OF(typed); t++) {
        Spelling spelling = {.typed = typed[t]};
        for (int k = 0; k < COUNT_OF(keys); k++)
            spelling_consider(&spelling, keys[k]);
        assert_int_equal(spelling_is_close(&spelling), t < COUNT_OF(keys));
        if (t < COUNT_OF(keys)) assert_string_equal(spelling.nearest, keys[t]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unicode_reads_with_or_without_a_mark),
        cmocka_unit_test(legacy_codes_read_as_windows_1252),
        cmocka_unit_test(line_ends_and_padding_are_made_plain),
        cmocka_unit_test(binary_and_cut_files_are_refused),
        cmocka_unit_test(printable_text_is_one_line_of_utf8),
        cmocka_unit_test(files_are_unzipped_or_refused_by_cause),
        cmocka_unit_test(numbers_read_in_fortrans_forms),
        cmocka_unit_test(formatted_numbers_read_back_exactly),
        cmocka_unit_test(the_nearest_spelling_is_found),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
