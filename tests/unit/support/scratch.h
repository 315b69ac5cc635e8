/* A directory for a test's files, and a log that the test can read. */
#ifndef BURBLE_TESTS_SCRATCH_H
#define BURBLE_TESTS_SCRATCH_H

#include <stdbool.h>
#include <stddef.h>

#include "burble/base/log.h"

/* For cmocka: the test runs inside a new, empty directory, which is then removed. */
int scratch_enter(void **state);
int scratch_leave(void **state);
#define SCRATCH_TEST(test) cmocka_unit_test_setup_teardown(test, scratch_enter, scratch_leave)

/* The entries of the current directory. */
int scratch_file_count(void);
/* A new array, with a NUL after its `size` bytes. */
char *scratch_read(const char *path, size_t *size);
void scratch_write(const char *path, const void *bytes, size_t size);

/* Limits the size of the files that this process writes; a negative size lifts the limit. */
void scratch_limit_file_size(long bytes);

typedef struct {
    Log log;
    char text[4096];
} Transcript;

/* The text is complete once the transcript is closed. */
void transcript_open(Transcript *transcript);
void transcript_close(Transcript *transcript);

#define assert_mentions(text, part)                                                                \
    do {                                                                                           \
        if (!strstr(text, part)) fail_msg("'%s' is not in '%s'", part, text);                      \
    } while (0)

#endif
