#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "burble/io/cgns_image.h"
#include "burble/io/slab.h"
#include "support/scratch.h"

static void names_become_legal_and_distinct(void **state)
{
    (void)state;
    const char *const names[][2] = {
        {"upper wall", "upper wall"},
        {" upper wall ", "upper wall_2"},
        {"in/out", "in_out"},
        {"", "_"},
        {".", "__2"},
        {"a_name_that_is_longer_than_32_letters", "a_name_that_is_longer_than_32_le"},
        {"a_name_that_is_longer_than_32_letters_too", "a_name_that_is_longer_than_32__2"},
        {"the_last_letter_takes_two_bytes\xc3\xa9", "the_last_letter_takes_two_bytes"}};
    CgnsNode *root = cgns_tree_create();
    for (size_t name = 0; name < sizeof names / sizeof names[0]; name++)
        assert_string_equal(cgns_add_group(root, names[name][0], "Family_t")->name, names[name][1]);
    cgns_tree_release(root);
}

static void an_array_beyond_32_bits_is_refused(void **state)
{
    (void)state;
    CgnsNode *root = cgns_tree_create();
    cgns_add(root, "Density", "DataArray_t",
             (CgnsData){CGNS_DOUBLE, 3, .size = {2048, 1024, 1024}});
    AtomicFile file = atomic_file_create("a.cgns");
    CgnsImage image;
    Error error;
    assert_int_equal(cgns_image_create(&image, root, 0, &file, &error), STATUS_WRITE_FAILED);
    assert_mentions(error.message, "Density has more than the 2147483647 values");
    cgns_image_release(&image);
    atomic_file_release(&file);
    cgns_tree_release(root);
}

static void slabs_tile_a_box_in_order(void **state)
{
    (void)state;
    const Index ends[] = {{{3, 4, 5}}, {{193, 101, 31}}, {{1001, 703, 6}}, {{200001, 5, 5}}};
    for (size_t end = 0; end < sizeof ends / sizeof ends[0]; end++) {
        const Box box = {index_of(1, 2, 3), ends[end]};
        int64_t covered = 0;
        for (int64_t number = 0; number < slab_count(box); number++) {
            const Box slab = slab_at(box, number);
            assert_int_equal(box_offset(box, slab.lo), covered);
            assert_in_range(box_count(slab), 1, 200000);
            covered += box_count(slab);
        }
        assert_int_equal(covered, box_count(box));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_become_legal_and_distinct),
        SCRATCH_TEST(an_array_beyond_32_bits_is_refused),
        cmocka_unit_test(slabs_tile_a_box_in_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
