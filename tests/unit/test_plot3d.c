#include "support/grid_files.h"

#include "burble/base/number.h"
#include "burble/base/random.h"
#include "burble/grid/import/decimal.h"

static const char FILE_KEY[] = "file = 'g'";
static const Index ORIGIN = {{0, 0, 0}};

static void assert_box_is_read(const Grid *grid, int block, const TestBlock *expected, Box nodes,
                               bool is_single)
{
    Vec3 *points = NEW(Vec3, box_count(nodes));
    Error error;
    assert_int_equal(grid_read_nodes(grid, block, nodes, points, &error), STATUS_OK);
    FOR_EACH_INDEX (node, nodes) {
        const bool is_2d = grid->dimension == 2;
        Vec3 point = test_block_node(expected, is_2d ? index_of(node.i, node.j, 0) : node);
        if (is_2d) point.z = node.k;
        assert_same_point(points[box_offset(nodes, node)], point, is_single ? 1e-6 : 0);
    }
    free(points);
}

static void assert_form_is_read(FileForm form, int count)
{
    const int nk = form.is_2d ? 1 : 4;
    const TestBlock blocks[] = {test_block(wavy_position, ORIGIN, index_of(5, 4, nk)),
                                test_block(wavy_position, index_of(4, 0, 0), index_of(3, 4, nk))};
    write_plot3d("g", blocks, count, form);
    Grid grid = load_grid(FILE_KEY, "");
    assert_int_equal(grid.block_count, count);
    assert_int_equal(grid.dimension, 3 - form.is_2d);
    assert_int_equal(grid.connection_count, 2 * (count - 1));
    for (int block = 0; block < count; block++) {
        assert_int_equal(grid.blocks[block].cells.i, blocks[block].nodes.i - 1);
        assert_box_is_read(&grid, block, &blocks[block],
                           box_nodes(box_of_size(grid.blocks[block].cells)), form.is_single);
    }
    assert_mentions(last_log(), (form.has_iblank ? ", iblank" : "no iblank"));
    assert_mentions(last_log(), (form.lacks_count ? "no block count" : "D, block count"));
    if (form.is_binary) assert_mentions(last_log(), (form.is_big_endian ? "big" : "little"));
    grid_release(&grid);
}

static void every_form_gives_the_same_nodes(void **state)
{
    (void)state;
    for (int bits = 0; bits < 32; bits++)
        for (int framing = 0; framing < 7; framing++)
            for (int count = 1; count <= 2 - (bits & 1); count++)
                assert_form_is_read((FileForm){.lacks_count = bits & 1,
                                               .is_single = bits & 2,
                                               .is_2d = bits & 4,
                                               .has_iblank = bits & 8,
                                               .is_gzipped = bits & 16,
                                               .is_binary = framing < 6,
                                               .is_big_endian = framing % 2,
                                               .mark_bytes = 4 * (framing / 2 % 3)},
                                    count);
}

static void records_may_be_split(void **state)
{
    (void)state;
    assert_form_is_read((FileForm){.is_binary = true, .mark_bytes = 4, .longest_run = 101}, 2);
    assert_form_is_read((FileForm){.is_binary = true, .mark_bytes = 4, .has_record_an_array = true},
                        2);
}

static void any_box_of_a_large_block_is_read(void **state)
{
    (void)state;
    const TestBlock block = test_block(wavy_position, ORIGIN, index_of(1100, 9, 7));
    Random random = {1};
    for (int bits = 0; bits < 4; bits++) {
        write_plot3d("g", &block, 1, (FileForm){.is_binary = bits & 1, .is_gzipped = bits & 2});
        Grid grid = load_grid(FILE_KEY, "");
        for (int trial = 0; trial < 8; trial++) {
            Box nodes;
            for (int axis = 0; axis < 3; axis++) {
                const int size = block.nodes.at[axis];
                nodes.lo.at[axis] = (int)random_between(&random, 0, size);
                nodes.hi.at[axis] = 1 + (int)random_between(&random, nodes.lo.at[axis], size);
            }
            assert_box_is_read(&grid, 0, &block, nodes, false);
        }
        grid_release(&grid);
    }
}

static void assert_is_the_small_grid(void)
{
    Grid grid = load_grid("file = 'g', scale = 2", "");
    assert_int_equal(grid_cell_count(&grid), 2);
    assert_same_point(grid_node(&grid, 0, index_of(1, 0, 0)), vec3(1, 0, 0), 0);
    assert_same_point(grid_node(&grid, 0, index_of(2, 1, 1)), vec3(3, 0.5, 1), 0);
    assert_true(grid.flat && grid.extruded && grid.span == 1);
    grid_release(&grid);
}

static void text_is_read_however_it_was_written(void **state)
{
    (void)state;
    const char *const texts[] = {
        "1\n3 2\n0 .5 1.5 0 .5 1.5 0 0 0 .25 .25 .25",
        "\xef\xbb\xbf# a comment\n1\r3\t2\r0 .5 1.5 0 .5 1.5 3*0 3*.25\x1a",
        "1 3 2 0 .5 1.5 0 .5 1.5 3*0 3*2.5E-001 6*1",
        "3 2 1\n0,5.D-1,1.5d0,0,+.5,0.15+1,3*0.,3*.25,6*7.5",
        "1\n3 2\n0.0000E+000.5000E+000.1500E+01-0.000E+00\n.5D+00.15D+01 3*0 2.5E-0012.5E-001+.25",
        "1\n3 2\n-0.000+0.500+1.500-0.100-999+0.500+1.500-0.000-0.000-0.000 3*.25",
        "1\n1 3 2\n0 .5 1.5 0 .5 1.5 6*-1 3*0 3*.25"};
    for (int n = 0; n < COUNT_OF(texts); n++) {
        write_text("g", texts[n]);
        assert_is_the_small_grid();
    }
    char wide[128] = "\xff\xfe";
    for (size_t n = 0; texts[0][n]; n++)
        wide[2 + 2 * n] = texts[0][n];
    scratch_write("g", wide, 2 + 2 * strlen(texts[0]));
    assert_is_the_small_grid();
}

static void the_fast_parser_gives_the_bits_of_the_plain_one(void **state)
{
    (void)state;
    Random random = {2};
    for (int trial = 0; trial < 200000; trial++) {
        char text[64];
        const double size = pow(10, random_between(&random, -20, 30));
        const size_t length = (size_t)snprintf(text, sizeof text, trial % 2 ? "%.*E" : "%.*g",
                                               trial % 23, size * random_between(&random, -1, 1));
        double fast = 0, plain = 1;
        int digits = 0;
        assert_true(decimal_parse(text, length, &fast, &digits));
        assert_true(number_parse(text, length, &plain));
        if (fast != plain) fail_msg("%s became %.17g", text, fast);
    }
}

static void a_file_cut_anywhere_is_refused(void **state)
{
    (void)state;
    const TestBlock block = test_block(wavy_position, ORIGIN, index_of(3, 4, 2));
    const FileForm forms[] = {{.is_binary = true, .mark_bytes = 4}, {.is_gzipped = true}};
    for (int n = 0; n < COUNT_OF(forms); n++) {
        write_plot3d("whole", &block, 1, forms[n]);
        size_t size = 0;
        char *bytes = scratch_read("whole", &size);
        for (size_t kept = 0; kept < size; kept++) {
            scratch_write("g", bytes, kept);
            assert_refused(FILE_KEY, "", "g: ");
        }
        free(bytes);
    }
}

static void bad_text_is_refused_with_its_cause(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"", "empty"},
        {"3,2\r\n0.,5.D-1,1.5d0,\r\n0,+.5,15-1x", "g: line 3: '15-1x' is not a finite number"},
        {"1\n2 2 2\n0 1 0 1", "2 x 2 x 2 nodes, which take 28 numbers, but the file has 8"},
        {"1\n2 2\n0,0 1,5 0,0 1,5 0,0 0,0 1,5 1,5", "decimal comma"},
        {"2 2\n0 1 0 1\n0 0 100.00100.00", "line 3: '100.00100.00' is not a finite number; if"},
        {"2 2\n0 1 0 1\n0 0 NaN 1", "line 3: 'NaN'"},
        {"2 2\n0 1 0 1\n0 0 1e200 1", "node (1, 2, 1) of block 1"},
        {"1\n2000000000 2000000000 2000000000\n0 1", "limits"},
        {"1\n1000 1000 1000\n3000000000*0", "on top of one another"},
        {"NDIME= 2\nNELEM= 4", "unstructured"},
        {"PK\3\4 an archive", "zip"},
        {"1\n4 1\n0 1 2 3 0 0 0 0", "a line or a point"},
        {"1\n2 2 1\n0 1 0 1 0 0 1 1 0 0 0 .5", "surface grid"},
        {"2\n2 2 1 2 2 2\n0 1 0 1 0 0 1 1 4*0 0 1 0 1 0 1 0 1 0 0 1 1 0 0 1 1 4*0 4*1", "surface"},
        {"1\n2 2 2\n0 1 0 1 0 1 0 1 0 0 1 1 0 0 1 1 4*0 4*1 8*.5", "not a grid"}};
    for (int n = 0; n < COUNT_OF(cases); n++) {
        write_text("g", cases[n][0]);
        assert_refused(FILE_KEY, "", cases[n][1]);
    }
    assert_refused("file = 'absent'", "", "absent: cannot open");
    assert_refused("file = '.'", "", "directory");
}

static void a_line_of_touching_numbers_may_be_long(void **state)
{
    (void)state;
    enum { NODES = 100 };
    FILE *file = fopen("g", "w");
    fprintf(file, "1\n%d 2\n", NODES);
    for (int n = 0; n < 4 * NODES; n++)
        fprintf(file, "%11.4E", n < 2 * NODES ? -1.0 - n % NODES : n < 3 * NODES ? -1.0 : -2.0);
    fclose(file);
    Grid grid = load_grid(FILE_KEY, "");
    for (int i = 0; i < NODES; i++)
        assert_same_point(grid_node(&grid, 0, index_of(i, 1, 0)), vec3(-1 - i, -2, 0), 0);
    grid_release(&grid);
}

static void overset_files_and_the_planes_layout_are_refused(void **state)
{
    (void)state;
    const TestBlock block = test_block(wavy_position, ORIGIN, index_of(3, 3, 3));
    for (int change = -3; change < 0; change += 2) {
        write_plot3d(
            "g", &block, 1,
            (FileForm){.is_binary = change == -1, .has_iblank = true, .middle_iblank = change});
        assert_refused(FILE_KEY, "", "node (2, 2, 2) of block 1");
        assert_refused(FILE_KEY, "", "overset");
    }
    write_plot3d("g", &block, 1,
                 (FileForm){.is_binary = true, .mark_bytes = 4, .has_record_an_array = true});
    assert_refused(FILE_KEY, "", "planes");
}

static Vec3 slab_position(Index node)
{
    return vec3(node.i + 0.2 * sin(node.j), -0.5 * node.k, node.j);
}

static void a_grid_one_cell_thick_is_flat_on_any_index(void **state)
{
    (void)state;
    TestBlock blocks[] = {test_block(slab_position, ORIGIN, index_of(4, 3, 2)),
                          test_block(slab_position, index_of(3, 0, 0), index_of(2, 2, 3))};
    blocks[1].to_whole = (Transform){{2, 0, 1}, {-1, 1, 1}, index_of(3, 0, 0)};
    write_plot3d("g", blocks, 2, (FileForm){0});
    Grid grid = load_grid(FILE_KEY, "&boundary block = 2, face = 'imin', kind = 'periodic' /");
    assert_mentions(last_log(), "no effect on the span planes");
    assert_true(grid.flat && !grid.extruded && grid.dimension == 3);
    assert_true(grid.span_axis == 1 && grid.span == 0.5);
    assert_true(grid.blocks[0].flat_axis == 2 && grid.blocks[1].flat_axis == 0);
    assert_int_equal(faces_of_kind(&grid, BOUNDARY_SYMMETRY), 2 * grid_cell_count(&grid));
    grid_release(&grid);

    blocks[0].position = wavy_position;
    write_plot3d("g", blocks, 1, (FileForm){0});
    grid = load_grid(FILE_KEY, "");
    assert_true(!grid.flat && grid.blocks[0].flat_axis == -1);
    grid_release(&grid);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(every_form_gives_the_same_nodes),
        SCRATCH_TEST(records_may_be_split),
        SCRATCH_TEST(any_box_of_a_large_block_is_read),
        SCRATCH_TEST(text_is_read_however_it_was_written),
        cmocka_unit_test(the_fast_parser_gives_the_bits_of_the_plain_one),
        SCRATCH_TEST(a_file_cut_anywhere_is_refused),
        SCRATCH_TEST(bad_text_is_refused_with_its_cause),
        SCRATCH_TEST(a_line_of_touching_numbers_may_be_long),
        SCRATCH_TEST(overset_files_and_the_planes_layout_are_refused),
        SCRATCH_TEST(a_grid_one_cell_thick_is_flat_on_any_index)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
