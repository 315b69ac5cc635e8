/* Our layout of HDF5 files, as the library itself reads and edits it. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>
#include <hdf5.h>

#include "burble/base/memory.h"
#include "burble/io/hdf5_checksum.h"
#include "burble/io/hdf5_image.h"
#include "support/scratch.h"

typedef struct {
    char text[32];
} Name;

/* The first two have the same hash. */
static Name name_of(int number)
{
    static const Name twins[] = {{"block 357325"}, {"block 116592"}};
    if (number < 2) return twins[number];
    Name name;
    snprintf(name.text, sizeof name.text, "zone %d", number);
    return name;
}

/* The values that lookup3's own test prints. */
static void the_checksum_is_lookup3(void **state)
{
    (void)state;
    assert_int_equal(hdf5_checksum("", 0), 0xdeadbeef);
    assert_int_equal(hdf5_checksum("Four score and seven years ago", 30), 0x17770551);
    const Name first = name_of(0), second = name_of(1);
    assert_int_equal(hdf5_checksum(first.text, strlen(first.text)),
                     hdf5_checksum(second.text, strlen(second.text)));
}

/* A root group of datasets, each of which holds its own number. */
static void write_numbered(int count)
{
    Hdf5Image image = {.start = HDF5_SUPERBLOCK_SIZE};
    Name *names = NEW(Name, count);
    Hdf5Link *links = NEW(Hdf5Link, count);
    for (int n = 0; n < count; n++) {
        names[n] = name_of(n);
        const Hdf5Array number = {HDF5_INTEGER, sizeof n, .values = &n};
        links[n] = (Hdf5Link){names[n].text, hdf5_add_dataset(&image, number)};
    }
    Bytes file = hdf5_superblock(&image, hdf5_add_group(&image, NULL, 0, links, count));
    bytes_append(&file, image.bytes.data, image.bytes.size);
    scratch_write("a.h5", file.data, file.size);
    bytes_release(&file);
    bytes_release(&image.bytes);
    free(links);
    free(names);
}

static int number_in(hid_t file, const char *name)
{
    int number = -1;
    const hid_t dataset = H5Dopen2(file, name, H5P_DEFAULT);
    H5Dread(dataset, H5T_NATIVE_INT, H5S_ALL, H5S_ALL, H5P_DEFAULT, &number);
    H5Dclose(dataset);
    return number;
}

static herr_t expect_next(hid_t group, const char *name, const H5L_info_t *info, void *next)
{
    (void)info;
    const Name expected = name_of((*(int *)next)++);
    assert_string_equal(name, expected.text);
    assert_int_equal(H5Lexists(group, name, H5P_DEFAULT), 1);
    return 0;
}

static void assert_links(hid_t file, int first, int end)
{
    int next = first;
    assert_int_equal(H5Literate(file, H5_INDEX_CRT_ORDER, H5_ITER_NATIVE, NULL, expect_next, &next),
                     0);
    assert_int_equal(next, end);
}

/* The counts lie on both sides of each change of form: from the header to a table, a leaf more, and
 * larger nodes. The largest needs two bytes for the count of a leaf. */
static void groups_of_any_size_are_found_by_name_and_listed_in_order(void **state)
{
    (void)state;
    const int counts[] = {1, 64, 65, 67, 68, 91, 92, 713, 714, 1149, 1150, 50000};
    for (int n = 0; n < COUNT_OF(counts); n++) {
        write_numbered(counts[n]);
        const hid_t file = H5Fopen("a.h5", H5F_ACC_RDONLY, H5P_DEFAULT);
        assert_links(file, 0, counts[n]);
        for (int number = 0; number < counts[n]; number += 1 + number / 8) {
            const Name name = name_of(number);
            assert_int_equal(number_in(file, name.text), number);
        }
        assert_int_equal(H5Fclose(file), 0);
    }
}

static void the_library_can_add_and_remove_links(void **state)
{
    (void)state;
    const int counts[] = {3, 64, 65, 800};
    for (int n = 0; n < COUNT_OF(counts); n++) {
        write_numbered(counts[n]);
        const int total = counts[n] + 3000;
        hid_t file = H5Fopen("a.h5", H5F_ACC_RDWR, H5P_DEFAULT);
        for (int number = counts[n]; number < total; number++) {
            const Name name = name_of(number);
            assert_int_equal(
                H5Lcreate_hard(file, "zone 2", file, name.text, H5P_DEFAULT, H5P_DEFAULT), 0);
        }
        assert_int_equal(H5Fclose(file), 0);
        file = H5Fopen("a.h5", H5F_ACC_RDWR, H5P_DEFAULT);
        assert_links(file, 0, total);
        for (int number = 0; number < total - 1; number++) {
            const Name name = name_of(number);
            assert_int_equal(H5Ldelete(file, name.text, H5P_DEFAULT), 0);
            if (number == counts[n] / 2) assert_links(file, number + 1, total);
        }
        const Name last = name_of(total - 1);
        assert_int_equal(number_in(file, last.text), 2);
        assert_int_equal(H5Fclose(file), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_checksum_is_lookup3),
        SCRATCH_TEST(groups_of_any_size_are_found_by_name_and_listed_in_order),
        SCRATCH_TEST(the_library_can_add_and_remove_links)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
