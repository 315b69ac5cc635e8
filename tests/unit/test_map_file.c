#include "support/grid_files.h"

static const char KEYS[] = "file = 'g', map = 'm'";
static const Index ORIGIN = {{0, 0, 0}};

#define HEADER "# Two blocks \\\n 2 \\\n \\\n 1 5 4 3\n 2 3 4 3\n"
#define INTERFACE "'one-to-one' 1 4 1 4 1 3  2 3 1 4 1 3 false\n"

static void write_two_blocks(void)
{
    const TestBlock blocks[] = {test_block(wavy_position, ORIGIN, index_of(5, 4, 3)),
                                test_block(wavy_position, index_of(4, 0, 0), index_of(3, 4, 3))};
    write_plot3d("g", blocks, 2, (FileForm){0});
}

static void types_and_ranges_are_read(void **state)
{
    (void)state;
    write_two_blocks();
    write_text("m", HEADER INTERFACE "'viscous_solid' 1 5 1 2 2 5 \\\r\n"
                                     "Supersonic Inflow, 1, 1, 5, 1, 1, 4  # reversed\n"
                                     "\"tangency \"\t2 2 1 3 1 4 TRUE\n"
                                     "'my/fan' 2 6 1 3 1 3\n"
                                     "UNPROCESSED 2 5 1 3 1 3\n"
                                     "PERIODIC 1 3 1 4 1 3  2 4 1 4 1 3 .F.");
    Grid grid = load_grid(KEYS, "");
    assert_int_equal(faces_of_kind(&grid, BOUNDARY_WALL), 3);
    assert_int_equal(patch_at(&grid, 0, FACE_JMIN, index_of(3, 0, 0))->kind, BOUNDARY_WALL);
    assert_int_equal(patch_at(&grid, 0, FACE_KMIN, ORIGIN)->kind, BOUNDARY_FREESTREAM);
    assert_int_equal(patch_at(&grid, 1, FACE_KMAX, ORIGIN)->kind, BOUNDARY_SLIP);
    assert_int_equal(patch_at(&grid, 1, FACE_JMAX, ORIGIN)->kind, BOUNDARY_UNSET);
    assert_int_equal(grid.connection_count, 4);
    assert_same_point(grid.connections[2].shift, vec3(-6, 0, 0), 1e-14);
    grid_release(&grid);
    grid = load_grid(KEYS, "&boundary name = 'My/Fan', kind = 'outflow' /");
    assert_int_equal(patch_at(&grid, 1, FACE_JMAX, ORIGIN)->kind, BOUNDARY_OUTFLOW);
    grid_release(&grid);
}

static void blocks_that_are_all_numbered_1_count_in_order(void **state)
{
    (void)state;
    write_two_blocks();
    write_text("m", "2\n1 5 4 3\n1 3 4 3\n" INTERFACE "wall 2 5 1 3 1 3");
    Grid grid = load_grid(KEYS, "");
    assert_int_equal(patch_at(&grid, 1, FACE_JMIN, ORIGIN)->kind, BOUNDARY_WALL);
    grid_release(&grid);
    write_text("m", "2\n2 3 4 3\n1 5 4 3\n");
    assert_refused(KEYS, "", "m:2: expected the number and the sizes of block 1");
}

static void a_face_with_a_condition_is_not_joined(void **state)
{
    (void)state;
    write_two_blocks();
    write_text("m", HEADER "wall 1 4 1 2 1 3\n");
    Grid grid = load_grid(KEYS, "");
    assert_int_equal(connected_faces(&grid), 2 * 4);
    assert_int_equal(patch_at(&grid, 1, FACE_IMIN, ORIGIN)->kind, BOUNDARY_UNSET);
    grid_release(&grid);
}

static void faces_that_lie_apart_are_not_made_periodic_unasked(void **state)
{
    (void)state;
    write_two_blocks();
    write_text("m", HEADER "ONE_TO_ONE 1 3 1 4 1 3  2 4 1 4 1 3 FALSE\n");
    Grid grid = load_grid(KEYS, "");
    assert_mentions(last_log(), "(-6, 0, 0) apart");
    assert_int_equal(patch_at(&grid, 0, FACE_IMIN, ORIGIN)->kind, BOUNDARY_UNSET);
    grid_release(&grid);
}

static void a_2d_grid_takes_each_kind_of_map(void **state)
{
    (void)state;
    const TestBlock block = test_block(wavy_position, ORIGIN, index_of(5, 4, 1));
    write_plot3d("g", &block, 1, (FileForm){.is_2d = true});
    const char *const maps[] = {
        "1\n1 2 5 4\nfarfield_extr 1 3 1 5 1 4\nwall 1 1 1 2 2 4\nback_pressure 1 6 1 4 1 2",
        "1\n1 5 4 1\nwall 1 5 1 1 2 4\noutflow 1 4 1 4 1 1",
        "1\n1 5 4 1\nVISCOUS 1 3 2 4 1 1 TRUE\noutflow 1 2 1 4 1 1"};
    for (int n = 0; n < COUNT_OF(maps); n++) {
        write_text("m", maps[n]);
        Grid grid = load_grid(KEYS, "");
        assert_int_equal(faces_of_kind(&grid, BOUNDARY_WALL), 2);
        assert_int_equal(faces_of_kind(&grid, BOUNDARY_SYMMETRY), 2 * 12);
        assert_int_equal(patch_at(&grid, 0, FACE_JMIN, index_of(2, 0, 0))->kind, BOUNDARY_WALL);
        assert_int_equal(patch_at(&grid, 0, FACE_IMAX, ORIGIN)->kind, BOUNDARY_OUTFLOW);
        grid_release(&grid);
    }
    write_text("m", "1\n1 5 4 1\nwall 1 3 2 4 1 1");
    assert_refused(KEYS, "", "only faces 3 and 4");
}

static void a_bad_map_is_refused_with_its_line(void **state)
{
    (void)state;
    write_two_blocks();
    static const char *const cases[][2] = {
        {"", "m:1: a neutral map file starts"},
        {"1\n1 5 4 3\n", "the map has 1 blocks"},
        {"2\n1 5 4 3\n2 3 4 4\n", "m:3: block 2 has 3 x 4 x 4"},
        {HEADER "wall 3 1 1 5 1 4", "m:6: there is no block 3"},
        {HEADER "wall 1 7 1 5 1 4", "no face 7"},
        {HEADER "wall 1 1 1 6 1 4", "not an area on a face"},
        {HEADER "wall 1 1 2 2 1 4", "not an area on a face"},
        {HEADER "wall 1 1 1 5 1", "needs 6 numbers"},
        {HEADER "wall 1 1 1 4.5 1 4", "'4.5' is not a whole number"},
        {HEADER "'wall 1 1 1 5 1 4", "not closed"},
        {HEADER "\u2018wall\u2019 1 1 1 5 1 4", "typographic"},
        {HEADER "wall 1 1 1 3 1 4\nsymmetry 1 1 2 5 1 4",
         "m:7: (block = 1, face = 'kmin', range = 2, 3"},
        {HEADER INTERFACE "wall 2 3 1 2 1 3", "already has another condition"},
        {HEADER "one-to-one 1 4 1 3 1 3  2 3 1 4 1 3 false", "differ in size"},
        {HEADER "one-to-one 1 4 1 3 1 3  2 3 2 4 1 3 false", "do not coincide"},
        {HEADER "Patched 1 4 1 4 1 3", "not supported"}};
    for (int n = 0; n < COUNT_OF(cases); n++) {
        write_text("m", cases[n][0]);
        assert_refused(KEYS, "", cases[n][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(types_and_ranges_are_read),
        SCRATCH_TEST(blocks_that_are_all_numbered_1_count_in_order),
        SCRATCH_TEST(a_face_with_a_condition_is_not_joined),
        SCRATCH_TEST(faces_that_lie_apart_are_not_made_periodic_unasked),
        SCRATCH_TEST(a_2d_grid_takes_each_kind_of_map),
        SCRATCH_TEST(a_bad_map_is_refused_with_its_line)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
