#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "burble/io/atomic_file.h"
#include "support/scratch.h"

static void assert_holds(const char *path, const char *text)
{
    size_t size = 0;
    char *bytes = scratch_read(path, &size);
    assert_string_equal(bytes, text);
    free(bytes);
}

static void a_write_replaces_the_file_and_a_killed_writers_temporary(void **state)
{
    (void)state;
    Error error;
    scratch_write("a", "old", 3);
    scratch_write("a" ATOMIC_FILE_SUFFIX, "half of a longer file", 21);
    assert_int_equal(atomic_file_write("a", "new", 3, &error), STATUS_OK);
    assert_holds("a", "new");
    assert_int_equal(scratch_file_count(), 1);
}

static void a_failed_write_harms_nothing(void **state)
{
    (void)state;
    Error error;
    scratch_write("a", "old", 3);
    scratch_limit_file_size(4);
    const Status status = atomic_file_write("a", "too long", 8, &error);
    scratch_limit_file_size(-1);
    assert_int_equal(status, STATUS_WRITE_FAILED);
    assert_mentions(error.message, "cannot write a: ");
    assert_int_equal(atomic_file_write("nowhere/a", "x", 1, &error), STATUS_WRITE_FAILED);
    assert_holds("a", "old");
    assert_int_equal(scratch_file_count(), 1);
}

static void a_commit_can_keep_the_file_that_it_replaces(void **state)
{
    (void)state;
    Error error;
    AtomicFile file = atomic_file_create("a");
    for (const char *text = "123"; *text; text++) {
        assert_int_equal(atomic_file_put(&file, 0, text, 1, &error), STATUS_OK);
        assert_int_equal(atomic_file_commit(&file, "b", &error), STATUS_OK);
    }
    atomic_file_release(&file);
    assert_holds("a", "3");
    assert_holds("b", "2");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(a_write_replaces_the_file_and_a_killed_writers_temporary),
        SCRATCH_TEST(a_failed_write_harms_nothing),
        SCRATCH_TEST(a_commit_can_keep_the_file_that_it_replaces),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
