/* Connections found from coordinates, periodic pairs and the &boundary groups. */
#include "support/grid_files.h"

#include "burble/base/random.h"

static const char FILE_KEY[] = "file = 'g'";
static const char BOX[] = "kind = 'box', nodes = 7, 6, 5, size = 3, 2, 1";
static const Index ORIGIN = {{0, 0, 0}};

static int random_below(Random *random, int count)
{
    return (int)(random_bits(random) % (uint64_t)count);
}

/* A block over these cells of the whole, with its axes permuted and reversed at random. */
static TestBlock turned_block(Vec3 (*position)(Index), Box cells, Random *random)
{
    TestBlock block = {.position = position};
    const int first = random_below(random, 3), step = 1 + random_below(random, 2);
    for (int own = 0; own < 3; own++) {
        const int axis = (first + own * step) % 3, sign = random_below(random, 2) ? 1 : -1;
        block.to_whole.axis[own] = axis;
        block.to_whole.sign[own] = sign;
        block.to_whole.offset.at[axis] = sign > 0 ? cells.lo.at[axis] : cells.hi.at[axis] - 1;
        block.nodes.at[own] = box_size(cells, axis) + 1;
    }
    return block;
}

enum { MAX_PARTS = 12 };

/* Cuts one part after another in two, which leaves partial faces and thin blocks. */
static int cut_at_random(Vec3 (*position)(Index), Index cells, Random *random, TestBlock *blocks)
{
    Box parts[MAX_PARTS] = {box_of_size(cells)};
    int count = 1;
    for (int cuts = random_below(random, MAX_PARTS); cuts > 0; cuts--) {
        Box *part = &parts[random_below(random, count)];
        const int axis = random_below(random, 3);
        if (box_size(*part, axis) < 2) continue;
        parts[count] = *part;
        part->hi.at[axis] = part->lo.at[axis] + 1 + random_below(random, box_size(*part, axis) - 1);
        parts[count++].lo.at[axis] = part->hi.at[axis];
    }
    for (int n = 0; n < count; n++)
        blocks[n] = turned_block(position, parts[n], random);
    return count;
}

/* Each ghost cell must be the neighbour in the uncut grid, wrapped around if need be. */
static void assert_neighbours_are_true(const Grid *grid, const TestBlock *blocks, Index cells)
{
    for (int c = 0; c < grid->connection_count; c++) {
        const Connection *link = &grid->connections[c];
        const Face face = link->region.face;
        FOR_EACH_INDEX (cell, link->region.cells)
            for (int depth = 1; depth <= 3; depth++) {
                const Index ghost = index_moved(cell, face_axis(face), depth * face_outward(face));
                const Index expected = transform_index(&blocks[link->region.block].to_whole, ghost);
                const Index found = transform_index(&blocks[link->donor].to_whole,
                                                    transform_index(&link->to_donor, ghost));
                for (int axis = 0; axis < 3; axis++)
                    assert_int_equal((expected.at[axis] - found.at[axis]) % cells.at[axis], 0);
            }
    }
}

/* An O-grid of 12 cells around, from a wall cell of 1e-6 outwards. */
static Vec3 ring_position(Index node)
{
    const double radius = 1 + 1e-6 * (pow(12, node.j) - 1) / 11, angle = node.i * M_PI / 6;
    return vec3(radius * cos(angle), radius * sin(angle), 0.3 * node.k);
}

static void any_cutting_and_turning_is_joined_again(void **state)
{
    (void)state;
    const Index cells = index_of(12, 7, 4);
    Random random = {3};
    for (int trial = 0; trial < 200; trial++) {
        const bool is_ring = trial % 2;
        TestBlock blocks[MAX_PARTS];
        const int count =
            cut_at_random(is_ring ? ring_position : wavy_position, cells, &random, blocks);
        write_plot3d("g", blocks, count, (FileForm){.is_binary = true, .is_single = trial % 4 > 1});
        Grid grid = load_grid(FILE_KEY, "");
        assert_int_equal(faces_of_kind(&grid, BOUNDARY_UNSET),
                         2 * (12 * 7 + 12 * 4 + (is_ring ? 0 : 7 * 4)));
        assert_neighbours_are_true(&grid, blocks, cells);
        grid_release(&grid);
    }
}

/* A group for every block face on the low side of the whole, or on both sides. */
static char *periodic_groups(const TestBlock *blocks, int count, Index cells, bool both_sides)
{
    char *groups = memory_printf("%s", "");
    for (int n = 0; n < 6 * count; n++) {
        const TestBlock *block = &blocks[n / 6];
        const Face face = (Face)(n % 6);
        const int own = face_axis(face), axis = block->to_whole.axis[own];
        const Index node = index_moved(ORIGIN, own, n % 2 * (block->nodes.at[own] - 1));
        const int at = transform_node(&block->to_whole, node).at[axis];
        if (at != 0 && !(both_sides && at == cells.at[axis])) continue;
        char *longer = memory_printf("%s&boundary block = %d, face = '%s', kind = 'periodic' /\n",
                                     groups, n / 6 + 1, face_name(face));
        free(groups);
        groups = longer;
    }
    return groups;
}

/* On a lattice every face is a translation of many others, and only one choice is right. */
static void a_cut_lattice_is_periodic_with_the_true_periods(void **state)
{
    (void)state;
    const Index cells = index_of(6, 5, 4);
    Random random = {4};
    for (int trial = 0; trial < 150; trial++) {
        TestBlock blocks[MAX_PARTS];
        const int count = cut_at_random(lattice_position, cells, &random, blocks);
        write_plot3d("g", blocks, count, (FileForm){.is_binary = true});
        char *groups = periodic_groups(blocks, count, cells, trial % 2);
        Grid grid = load_grid(FILE_KEY, groups);
        assert_int_equal(grid.patch_count, 0);
        assert_neighbours_are_true(&grid, blocks, cells);
        assert_true(grid.span == 4);
        grid_release(&grid);
        free(groups);
    }
}

/* A C-grid with 4 cells of wake each side, whose cusp opens by only 2e-7 over its last cell. */
static Vec3 cusp_position(Index node)
{
    static const double x[] = {0, 0.3, 0.9, 0.9999, 1, 1.0001, 1.1, 3, 500};
    static const double y[] = {0, 0.06, 0.01, 1e-7, 0, 0, 0, 0, 0};
    const int along = abs(node.i - 8);
    const double height = 1e-6 * (pow(30, node.j) - 1) / 29, side = node.i < 8 ? -1 : 1;
    return along ? vec3(x[along], side * (y[along] + height), 0) : vec3(-height, 0, 0);
}

static void a_wake_cut_ends_at_a_sharp_trailing_edge(void **state)
{
    (void)state;
    const TestBlock block = test_block(cusp_position, ORIGIN, index_of(17, 5, 1));
    for (int bits = 0; bits < 4; bits++) {
        write_plot3d("g", &block, 1,
                     (FileForm){.is_2d = true, .is_binary = bits & 1, .is_single = bits & 2});
        Grid grid = load_grid(FILE_KEY, "");
        assert_int_equal(grid.connection_count, 2);
        assert_int_equal(connected_faces(&grid), 8);
        grid_release(&grid);
    }
    Grid grid = load_grid(FILE_KEY, "&boundary face = 'jmin', range = 3, 15, kind = 'wall' /");
    assert_mentions(last_log(), "closes it");
    assert_int_equal(connected_faces(&grid), 4);
    grid_release(&grid);
    grid = load_grid(FILE_KEY, "&boundary face = 'jmin', range = 3, 5, kind = 'wall' /");
    assert_mentions(last_log(), "has no thickness");
    assert_null(strstr(last_log(), "warning"));
    grid_release(&grid);
}

static void the_lines_to_paste_complete_the_case(void **state)
{
    (void)state;
    const TestBlock blocks[] = {test_block(cusp_position, ORIGIN, index_of(17, 5, 1)),
                                test_block(ring_position, ORIGIN, index_of(13, 3, 4))};
    const char *const expected[] = {"block = 1, face = 'jmin', range = 5, 13, kind",
                                    "block = 1, face = 'jmin', range = 1, 13, 1, 4, kind"};
    for (int n = 0; n < 2; n++) {
        write_plot3d("g", &blocks[n], 1, (FileForm){0});
        Case settings = grid_case(FILE_KEY, "");
        Grid grid = load_grid(FILE_KEY, "");
        Error error;
        assert_int_equal(grid_require_boundaries(&grid, &settings, &error), STATUS_BAD_INPUT);
        assert_mentions(error.message, expected[n]);
        grid_release(&grid);
        grid = load_grid(FILE_KEY, strchr(error.message, '\n'));
        assert_int_equal(grid_require_boundaries(&grid, &settings, &error), STATUS_OK);
        assert_int_equal(grid.connection_count, 2);
        grid_release(&grid);
        case_release(&settings);
    }
}

static Vec3 ball_position(Index node)
{
    const double radius = 1 + node.j, polar = node.i * M_PI / 4, around = node.k * M_PI / 3;
    return vec3(radius * cos(polar), radius * sin(polar) * cos(around),
                radius * sin(polar) * sin(around));
}

static void polar_axes_and_overlaps_are_no_interfaces(void **state)
{
    (void)state;
    const TestBlock ball = test_block(ball_position, ORIGIN, index_of(5, 3, 7));
    write_plot3d("g", &ball, 1, (FileForm){0});
    Grid grid = load_grid(FILE_KEY, "");
    assert_int_equal(connected_faces(&grid), 2 * 4 * 2);
    grid_release(&grid);
    write_plot3d("g", (const TestBlock[]){ball, ball}, 2, (FileForm){0});
    assert_refused(FILE_KEY, "", "overlap");
}

static void a_sector_is_not_periodic_by_translation(void **state)
{
    (void)state;
    const TestBlock sector = test_block(ring_position, ORIGIN, index_of(4, 7, 4));
    write_plot3d("g", &sector, 1, (FileForm){0});
    assert_refused(FILE_KEY,
                   "&boundary face = 'imin', kind = 'periodic' /"
                   "&boundary face = 'imax', kind = 'periodic' /",
                   "Rotational periodicity");
    Grid grid =
        load_grid(FILE_KEY, "&boundary face = 'kmax', range = 2, 3, 3, 5, kind = 'periodic' /"
                            "&boundary face = 'jmin', range = 1, 4, 2, 3, kind = 'wall' /");
    assert_int_equal(connected_faces(&grid), 4);
    assert_same_point(grid.connections[0].shift, vec3(0, 0, 0.9), 1e-15);
    assert_true(grid.span_axis == 2 && fabs(grid.span - 0.3) < 1e-15);
    grid_release(&grid);
}

static void a_condition_cuts_both_sides_of_a_periodic_pair(void **state)
{
    (void)state;
    Grid grid = load_grid(BOX, "&boundary face = 'jmin', range = 2, 4, 2, 3, kind = 'wall' /");
    assert_int_equal(faces_of_kind(&grid, BOUNDARY_WALL), 2);
    assert_int_equal(faces_of_kind(&grid, BOUNDARY_UNSET), 2);
    assert_int_equal(patch_at(&grid, 0, FACE_JMAX, index_of(2, 0, 1))->kind, BOUNDARY_UNSET);
    grid_release(&grid);
    grid = load_grid(BOX, "&boundary face = 'imin', kind = 'slip' /"
                          "&boundary face = 'imin', kind = 'periodic' /");
    assert_int_equal(grid.patch_count, 0);
    grid_release(&grid);
}

static void later_groups_override_earlier_ones(void **state)
{
    (void)state;
    Grid grid =
        load_grid(BOX, "&boundary kind = 'inflow', total_pressure = 2, total_temperature = 3 /"
                       "&boundary face = 'imin', kind = 'inflow', total_pressure = 4 /"
                       "&boundary face = 'imax', kind = 'wall' /"
                       "&boundary face = 'imax', range = 2, 3, 2, 4, kind = 'slip' /"
                       "&boundary name = 'WALL', kind = 'outflow' /"
                       "&boundary kind = 'outflow', pressure = 5 /"
                       "&boundary face = 'imax', range = 5, 6, pressure = 6 /");
    const Patch *inflow = patch_at(&grid, 0, FACE_IMIN, ORIGIN);
    assert_true(inflow->values.total_pressure == 4 && inflow->values.total_temperature == 3);
    assert_int_equal(faces_of_kind(&grid, BOUNDARY_SLIP), 2);
    assert_int_equal(faces_of_kind(&grid, BOUNDARY_OUTFLOW), 5 * 4 - 2);
    assert_true(patch_at(&grid, 0, FACE_IMAX, index_of(0, 3, 0))->values.pressure == 5);
    assert_true(patch_at(&grid, 0, FACE_IMAX, index_of(0, 4, 3))->values.pressure == 6);
    for (int p = 0; p < grid.patch_count; p++)
        for (int other = 0; other < p; other++)
            assert_string_not_equal(grid.patches[p].name, grid.patches[other].name);
    grid_release(&grid);
}

static void a_group_that_matches_nothing_is_refused(void **state)
{
    (void)state;
    const char *cylinder = "kind = 'cylinder', nodes = 13, 7";
    static const char *const cases[][2] = {
        {"&boundary name = 'farfeild', kind = 'slip' /", "the nearest name is 'farfield'"},
        {"&boundary block = 2, face = 'imin', kind = 'slip' /",
         "case.nml:4: &boundary: there is no"},
        {"&boundary face = 'jmin', range = 1, 14, kind = 'slip' /", "runs from 1 to 13"},
        {"&boundary face = 'jmin', range = 3, 3, kind = 'slip' /", "two different nodes"},
        {"&boundary kind = 'outflow', pressure = 2 /", "the grid has none"},
        {"&boundary name = 'wall', pressure = 2 /", "pressure does not apply"},
        {"&boundary face = 'imin', pressure = 2 /", "needs a kind"}};
    for (int n = 0; n < COUNT_OF(cases); n++)
        assert_refused(cylinder, cases[n][0], cases[n][1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(any_cutting_and_turning_is_joined_again),
        SCRATCH_TEST(a_cut_lattice_is_periodic_with_the_true_periods),
        SCRATCH_TEST(a_wake_cut_ends_at_a_sharp_trailing_edge),
        SCRATCH_TEST(the_lines_to_paste_complete_the_case),
        SCRATCH_TEST(polar_axes_and_overlaps_are_no_interfaces),
        SCRATCH_TEST(a_sector_is_not_periodic_by_translation),
        cmocka_unit_test(a_condition_cuts_both_sides_of_a_periodic_pair),
        cmocka_unit_test(later_groups_override_earlier_ones),
        cmocka_unit_test(a_group_that_matches_nothing_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
