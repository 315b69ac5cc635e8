/* The built-in grids, measured through the interface that the solver uses. */
#include <glob.h>
#include <stdlib.h>

#include "burble/base/memory.h"
#include "support/generated.h"

/* Behind the center, a C-grid's boundary is straight. */
static void expect_radius(const Grid *grid, GridSettings keys, double center, double tolerance)
{
    for (int i = 0; i < keys.nodes[0]; i++) {
        const Vec3 point = node(grid, i, keys.nodes[1] - 1);
        const double x = keys.topology == TOPOLOGY_C ? fmin(point.x - center, 0) : point.x - center;
        assert_near(hypot(x, point.y), keys.outer_radius, tolerance);
    }
}

static GridSettings airfoil(char *naca, GridTopology topology, int ni, int nj)
{
    return (GridSettings){.kind = GRID_AIRFOIL,
                          .naca = naca,
                          .topology = topology,
                          .nodes = {ni, nj},
                          .wall_spacing = 1e-5,
                          .outer_radius = 54};
}

static void the_stall_grid_is_orthogonal_and_even(void **state)
{
    (void)state;
    const GridSettings keys = airfoil("0012", TOPOLOGY_O, 193, 101);
    Grid grid = generate(keys);
    expect_wall_spacing(&grid, 1e-5);
    expect_radius(&grid, keys, 0.5, 1e-12);
    expect_mirror_symmetry(&grid);
    assert_near(node(&grid, 96, 0).x, 0, 1e-15);
    assert_true(node(&grid, 0, 0).x == 1 && node(&grid, 48, 0).y < 0);
    for (int i = 1; i < 192; i++) {
        const Vec3 wall = node(&grid, i, 0);
        const double x = fabs(wall.x);
        const double thickness = 0.6 * (0.2969 * sqrt(x) - 0.1260 * x - 0.3516 * x * x +
                                        0.2843 * pow(x, 3) - 0.1036 * pow(x, 4));
        assert_near(fabs(wall.y), thickness, 1e-8);
        assert_true(skew(&grid, i, 0) < 0.2);
        for (int j = 1; j < 100; j++) {
            assert_true(skew(&grid, i, j) < 25);
            assert_near(log(length(&grid, i, j, 0) / length(&grid, i - 1, j, 0)), 0, log(1.3));
            assert_near(log(length(&grid, i, j, 1) / length(&grid, i, j - 1, 1)), 0, log(1.3));
            const double distance = hypot(node(&grid, i, j).x - 0.5, node(&grid, i, j).y);
            if (distance > 0.7 && distance < 2.5)
                assert_near(log(length(&grid, i, j, 1) / length(&grid, i, j, 0)), 0, log(2.5));
        }
    }
    grid_release(&grid);
}

static void thickness_is_laid_about_the_camber_line(void **state)
{
    (void)state;
    /* At its crest, x = 0.4, the camber line is level at 0.04; the half thickness is 0.0580. */
    Grid grid = generate(airfoil("4412", TOPOLOGY_O, 257, 9));
    int crossings = 0;
    for (int i = 0; i < 256; i++) {
        const Vec3 a = node(&grid, i, 0), b = node(&grid, i + 1, 0);
        if ((a.x < 0.4) == (b.x < 0.4)) continue;
        const double y = a.y + (b.y - a.y) * (0.4 - a.x) / (b.x - a.x);
        assert_near(y, crossings++ ? 0.0980 : -0.0180, 1e-4);
    }
    assert_int_equal(crossings, 2);
    grid_release(&grid);
}

static void the_far_field_is_named_by_the_stream(void **state)
{
    (void)state;
    const GridSettings keys = {.kind = GRID_CYLINDER,
                               .nodes = {65, 33, 5},
                               .wall_spacing = 0.01,
                               .outer_radius = 30,
                               .span = 3};
    Grid grid = generate(keys);
    expect_wall_spacing(&grid, 0.01);
    expect_radius(&grid, keys, 0, 1e-13);
    expect_mirror_symmetry(&grid);
    assert_near(vec3_norm(node(&grid, 7, 0)), 0.5, 1e-15);
    assert_true(grid.dimension == 3 && !grid.flat && grid.extruded && grid.span == 3);
    assert_true(block_node(&grid, 0, index_of(3, 4, 1)).z == 0.75);
    /* At 45 degrees the stream enters between 135 and 315 degrees; i runs clockwise from 0. */
    const Patch upstream = patch_named(&grid, "upstream", BOUNDARY_FARFIELD);
    assert_int_equal(upstream.region.cells.lo.i, 8);
    assert_int_equal(upstream.region.cells.hi.i, 40);
    assert_string_equal(patch_named(&grid, "downstream", BOUNDARY_FARFIELD).family, "farfield");
    grid_release(&grid);
}

static void a_c_grid_takes_its_keys(void **state)
{
    (void)state;
    GridSettings keys = airfoil("0012", TOPOLOGY_C, 226, 65);
    keys.wake_nodes = 33;
    keys.leading_edge_spacing = 1e-3;
    keys.trailing_edge_spacing = 2e-3;
    Grid grid = generate(keys);
    const Box wall = patch_named(&grid, "wall", BOUNDARY_WALL).region.cells;
    assert_true(grid.block_count == 1 && wall.lo.i == 32 && wall.hi.i == 193);
    expect_radius(&grid, keys, 0.5, 1e-12);
    expect_mirror_symmetry(&grid);
    assert_near(length(&grid, 112, 0, 0), 1e-3, 1e-6);
    assert_near(length(&grid, 32, 0, 0), 2e-3, 1e-6);
    assert_near(length(&grid, 31, 0, 0), 2e-3, 1e-6);
    for (int i = 0; i < 32; i++)
        assert_true(length(&grid, i, 0, 1) > length(&grid, i + 1, 0, 1));
    for (int i = 1; i < 225; i++)
        assert_true(skew(&grid, i, 0) < 0.5);
    assert_near(node(&grid, 0, 64).x, 54.5, 1e-12);
    grid_release(&grid);
}

static void any_section_and_counts_give_a_sound_grid(void **state)
{
    (void)state;
    Random random = {1};
    for (int trial = 0; trial < 80; trial++) {
        char naca[16];
        snprintf(naca, sizeof naca, "%d%d%02d", (int)random_between(&random, 0, 10),
                 (int)random_between(&random, 2, 8), (int)random_between(&random, 2, 31));
        const int ni = (int)random_scale(&random, 33, 500), nj = (int)random_scale(&random, 17, 99);
        GridSettings keys = airfoil(naca, trial % 2 ? TOPOLOGY_C : TOPOLOGY_O, ni, nj);
        keys.wall_spacing = random_scale(&random, 1e-7, 1e-2);
        keys.outer_radius = random_scale(&random, 3, 1000);
        Grid grid = generate(keys);
        expect_wall_spacing(&grid, keys.wall_spacing);
        expect_radius(&grid, keys, 0.5, naca[0] == '0' ? 1e-11 : 0.05);
        grid_release(&grid);
    }
}

static void extreme_counts_give_a_sound_grid(void **state)
{
    (void)state;
    for (int n = 0; n < 8; n++) {
        GridSettings keys =
            airfoil("4412", n & 1 ? TOPOLOGY_C : TOPOLOGY_O, n & 2 ? 4097 : 33, n & 2 ? 17 : 1025);
        keys.wall_spacing = n & 4 ? 1e-7 : 1e-2;
        Grid grid = generate(keys);
        expect_wall_spacing(&grid, keys.wall_spacing);
        grid_release(&grid);
    }
}

static void a_blunt_base_is_kept(void **state)
{
    (void)state;
    GridSettings keys = airfoil(NULL, TOPOLOGY_O, 129, 49);
    keys.coordinates = BURBLE_SOURCE_DIR "/tests/fuzz/corpus/coordinates/selig";
    Grid grid = generate(keys);
    assert_true(node(&grid, 0, 0).x == 1 && node(&grid, 0, 0).y == 0);
    int corner = 0;
    while (node(&grid, corner + 1, 0).x == 1)
        corner++;
    assert_true(node(&grid, corner, 0).y == -0.002);
    grid_release(&grid);

    keys.topology = TOPOLOGY_C;
    grid = generate(keys);
    const Box half = patch_named(&grid, "base", BOUNDARY_WALL).region.cells;
    assert_int_equal(grid.block_count, 1);
    assert_true(node(&grid, half.lo.i, 0).y == 0 && node(&grid, half.hi.i, 0).y == -0.002);
    for (int i = half.lo.i; i <= half.hi.i; i++) {
        assert_true(node(&grid, i, 0).x == 1);
        assert_near(length(&grid, i, 0, 1), 1e-5, 1e-15);
    }
    grid_release(&grid);

    keys.generator_version = 1;
    grid = generate(keys);
    const FaceRegion base = patch_named(&grid, "base", BOUNDARY_WALL).region;
    assert_true(block_node(&grid, base.block, index_of(0, 0, 0)).y == -0.002);
    assert_near(block_node(&grid, base.block, index_of(0, 1, 0)).y, -0.002 + 1e-5, 1e-15);
    assert_true(block_node(&grid, base.block, index_of(0, base.cells.hi.j, 0)).y == 0.002);
    grid_release(&grid);
}

static void the_reference_airfoils_give_sound_grids(void **state)
{
    (void)state;
    const char *root = getenv("BURBLE_REFERENCE");
    char *pattern =
        memory_printf("%s/airfoils/*/*", root ? root : BURBLE_SOURCE_DIR "/../shared/reference");
    glob_t files;
    const int missing = glob(pattern, 0, NULL, &files);
    free(pattern);
    if (missing) skip();
    for (size_t n = 0; n < 2 * files.gl_pathc; n++) {
        GridSettings keys = airfoil(NULL, n % 2 ? TOPOLOGY_C : TOPOLOGY_O, 193, 65);
        keys.coordinates = files.gl_pathv[n / 2];
        Grid grid = generate(keys);
        expect_wall_spacing(&grid, keys.wall_spacing);
        grid_release(&grid);
    }
    globfree(&files);
}

static GridSettings plate(int ni, double plate_length)
{
    return (GridSettings){.kind = GRID_FLAT_PLATE,
                          .nodes = {ni, 25},
                          .size = {plate_length, 1},
                          .upstream = 1.0 / 3,
                          .wall_spacing = 1e-5};
}

static void the_plate_is_clustered_as_nasas_is(void **state)
{
    (void)state;
    /* NASA's 35x25 grid has 6 cells ahead of the plate, and 0.0162 at its leading edge. */
    Grid grid = generate(plate(35, 2));
    assert_int_equal(patch_named(&grid, "symmetry", BOUNDARY_SYMMETRY).region.cells.hi.i, 6);
    assert_near(length(&grid, 6, 0, 0), 0.0162, 5e-4);
    assert_true(node(&grid, 0, 0).x == -1.0 / 3 && node(&grid, 6, 0).x == 0);
    assert_true(node(&grid, 34, 24).x == 2 && node(&grid, 34, 24).y == 1);
    expect_wall_spacing(&grid, 1e-5);
    assert_int_equal(patch_named(&grid, "inflow", BOUNDARY_INFLOW).region.face, FACE_IMIN);
    assert_int_equal(patch_named(&grid, "outflow", BOUNDARY_OUTFLOW).region.face, FACE_IMAX);
    assert_int_equal(patch_named(&grid, "farfield", BOUNDARY_FARFIELD).region.face, FACE_JMAX);
    grid_release(&grid);
}

static void the_refined_stretch_is_uniform_and_reached_smoothly(void **state)
{
    (void)state;
    for (int from = 0; from <= 10; from += 10) {
        GridSettings keys = plate(from ? 257 : 813, 12);
        keys.refine_from = from;
        keys.refine_spacing = 0.015;
        Grid grid = generate(keys);
        for (int i = 1; i + 1 < keys.nodes[0]; i++) {
            if (node(&grid, i + 1, 0).x > from) assert_near(length(&grid, i, 0, 0), 0.015, 1e-13);
            assert_near(log(length(&grid, i, 0, 0) / length(&grid, i - 1, 0, 0)), 0, log(1.2));
        }
        assert_true(node(&grid, keys.nodes[0] - 1, 0).x == 12);
        grid_release(&grid);
    }
}

static void the_bump_has_nasas_shape(void **state)
{
    (void)state;
    Grid grid =
        generate((GridSettings){.kind = GRID_BUMP, .nodes = {89, 41}, .wall_spacing = 8e-6});
    const Box wall = patch_named(&grid, "wall", BOUNDARY_WALL).region.cells;
    assert_true(node(&grid, wall.lo.i, 0).x == 0 && node(&grid, wall.hi.i, 0).x == 1.5);
    assert_true(node(&grid, 0, 0).x == -25 && node(&grid, 88, 40).x == 26.5);
    expect_wall_spacing(&grid, 8e-6);
    for (int i = 1; i < 88; i++) {
        const double x = node(&grid, i, 0).x,
                     height = 0.05 * pow(sin(M_PI * (x / 0.9 - 1. / 3)), 4);
        assert_near(node(&grid, i, 0).y, x > 0.3 && x < 1.2 ? height : 0, 1e-15);
        assert_true(node(&grid, i, 40).y == 5 && skew(&grid, i, 0) < 1);
    }
    assert_int_equal(patch_named(&grid, "top", BOUNDARY_SYMMETRY).region.face, FACE_JMAX);
    grid_release(&grid);
}

static void the_channel_is_clustered_at_both_walls(void **state)
{
    (void)state;
    Grid grid = generate((GridSettings){.kind = GRID_CHANNEL,
                                        .nodes = {9, 34, 2},
                                        .size = {6, 2},
                                        .wall_spacing = 1e-3,
                                        .span = 3});
    assert_true(grid.flat && grid.dimension == 3 && grid.span == 3);
    assert_near(node(&grid, 0, 1).y, 1e-3, 1e-18);
    for (int j = 0; j <= 33; j++)
        assert_near(node(&grid, 8, j).y, 2 - node(&grid, 0, 33 - j).y, 1e-13);
    assert_string_equal(patch_named(&grid, "lower", BOUNDARY_WALL).family, "wall");
    assert_int_equal(patch_named(&grid, "upper", BOUNDARY_WALL).region.face, FACE_JMAX);
    grid_release(&grid);
}

static void a_box_is_periodic_unless_flat(void **state)
{
    (void)state;
    Grid grid = generate((GridSettings){.kind = GRID_BOX, .nodes = {5, 3, 9}, .size = {1, 2, 4}});
    const Vec3 point = block_node(&grid, 0, index_of(1, 1, 3));
    assert_true(point.x == 0.25 && point.y == 1 && point.z == 1.5);
    assert_true(grid.connection_count == 6 && grid.span == 4 && grid.blocks[0].flat_axis == -1);
    grid_release(&grid);

    grid = generate((GridSettings){.kind = GRID_BOX, .nodes = {5, 2}, .size = {1, 2, 4}});
    assert_true(grid.flat && grid.dimension == 2 && grid.span == 1 &&
                grid.blocks[0].flat_axis == 2);
    assert_true(block_node(&grid, 0, index_of(0, 0, 1)).z == 1);
    assert_int_equal(patch_named(&grid, "span_max", BOUNDARY_SYMMETRY).region.face, FACE_KMAX);
    grid_release(&grid);
}

static void a_wavy_box_has_the_slope_asked_for(void **state)
{
    (void)state;
    Grid grid = generate(
        (GridSettings){.kind = GRID_BOX, .nodes = {129, 65}, .size = {4, 1, 1}, .waviness = 0.9});
    double steepest[2] = {0, 0};
    for (int j = 0; j < 64; j++)
        for (int i = 0; i < 128; i++) {
            const Vec3 along = edge(&grid, i, j, 0), across = edge(&grid, i, j, 1);
            steepest[0] = fmax(steepest[0], fabs(along.y / along.x));
            steepest[1] = fmax(steepest[1], fabs(across.x / across.y));
        }
    assert_near(steepest[0], 0.9, 2e-3);
    assert_near(steepest[1], 0.9, 2e-3);
    assert_near(node(&grid, 32, 0).y, 0.9 * 4 / (2 * M_PI), 1e-15);
    grid_release(&grid);
}

static void impossible_requests_say_what_to_change(void **state)
{
    (void)state;
    expect_refusal(airfoil("0012", TOPOLOGY_O, 2000000000, 2000000000), "GB");
    expect_refusal(airfoil("0012", TOPOLOGY_O, 9, 9), "at least nodes = 13, 3");
    expect_refusal(airfoil("23012", TOPOLOGY_O, 65, 33), "not four digits");
    expect_refusal(airfoil("2400", TOPOLOGY_O, 65, 33), "no thickness");
    expect_refusal(airfoil("2012", TOPOLOGY_O, 65, 33), "second digit");
    GridSettings keys = airfoil("0012", TOPOLOGY_C, 65, 33);
    keys.leading_edge_spacing = 0.5;
    expect_refusal(keys, "leading_edge_spacing = 0.5 is too large");
    keys.wall_spacing = 2;
    expect_refusal(keys, "lower wall_spacing");
    keys.outer_radius = 1;
    expect_refusal(keys, "at least 2 chords");
    keys.wake_nodes = 32;
    expect_refusal(keys, "from 3 to 29");
    keys = plate(100, 12);
    keys.refine_spacing = 0.01;
    keys.refine_from = 10;
    expect_refusal(keys, "takes 200 of the 99 cells");
    keys.refine_from = 12;
    expect_refusal(keys, "not on the plate");
    keys.refine_from = keys.upstream = 0;
    keys.refine_spacing = 0.5;
    expect_refusal(keys, "must be 25");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_stall_grid_is_orthogonal_and_even),
        cmocka_unit_test(thickness_is_laid_about_the_camber_line),
        cmocka_unit_test(the_far_field_is_named_by_the_stream),
        cmocka_unit_test(a_c_grid_takes_its_keys),
        cmocka_unit_test(any_section_and_counts_give_a_sound_grid),
        cmocka_unit_test(extreme_counts_give_a_sound_grid),
        cmocka_unit_test(a_blunt_base_is_kept),
        cmocka_unit_test(the_reference_airfoils_give_sound_grids),
        cmocka_unit_test(the_plate_is_clustered_as_nasas_is),
        cmocka_unit_test(the_refined_stretch_is_uniform_and_reached_smoothly),
        cmocka_unit_test(the_bump_has_nasas_shape),
        cmocka_unit_test(the_channel_is_clustered_at_both_walls),
        cmocka_unit_test(a_box_is_periodic_unless_flat),
        cmocka_unit_test(a_wavy_box_has_the_slope_asked_for),
        cmocka_unit_test(impossible_requests_say_what_to_change),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
