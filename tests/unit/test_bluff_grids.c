/* The grids round a cylinder, a rounded square and tandem cylinders. */
#include <stdlib.h>

#include "burble/grid/quality.h"
#include "support/generated.h"

static GridSettings body(GridKind kind, int ni, int nj)
{
    return (GridSettings){.kind = kind,
                          .nodes = {ni, nj},
                          .wall_spacing = 1e-4,
                          .outer_radius = 40,
                          .corner_radius = kind == GRID_ROUNDED_SQUARE ? 0.25 : 0.5,
                          .separation = kind == GRID_TANDEM_CYLINDERS ? 3.7 : 0,
                          .focus_length = 2};
}

static Vec3 at(const Grid *grid, int block, int i, int j)
{
    return block_node(grid, block, index_of(i, j, 0));
}

static GridQuality quality_of(const Grid *grid)
{
    GridQuality quality;
    Error error;
    assert_int_equal(grid_measure_quality(grid, &quality, &error), STATUS_OK);
    return quality;
}

/* Any of the bodies is all that lies within the corner radius of a smaller square. The tolerance is
 * in degrees from the exact normal. */
static void expect_wall(const Grid *grid, GridSettings keys, int block, double tolerance)
{
    const double center = block * keys.separation, flat = 0.5 - keys.corner_radius;
    assert_int_equal(grid->blocks[block].cells.i + 1, keys.nodes[0]);
    for (int i = 0; i < keys.nodes[0]; i++) {
        const Vec3 wall = at(grid, block, i, 0), step = vec3_sub(at(grid, block, i, 1), wall);
        const Vec3 nearest = vec3(center + fmin(fmax(wall.x - center, -flat), flat),
                                  fmin(fmax(wall.y, -flat), flat), 0);
        const Vec3 normal = vec3_sub(wall, nearest);
        assert_near(vec3_norm(normal), keys.corner_radius, 1e-14);
        assert_near(vec3_norm(step), keys.wall_spacing, 1e-14);
        assert_true(vec3_dot(vec3_unit(normal), vec3_unit(step)) > cos(tolerance * M_PI / 180));
    }
}

static void expect_far_field(const Grid *grid, GridSettings keys)
{
    const int outer = patch_named(grid, "upstream", BOUNDARY_FARFIELD).region.block;
    const Index cells = grid->blocks[outer].cells;
    assert_int_equal(cells.j + (outer > 0 ? grid->blocks[0].cells.j : 0) + 1, keys.nodes[1]);
    for (int i = 0; i <= cells.i; i++) {
        const Vec3 point = at(grid, outer, i, cells.j);
        assert_near(hypot(point.x - 0.5 * keys.separation, point.y) / keys.outer_radius, 1, 1e-13);
    }
}

/* The longer side of the cell whose first node is nearest to a point. */
static double size_near(const Grid *grid, double x, double y)
{
    double nearest = INFINITY, size = 0;
    for (int block = 0; block < grid->block_count; block++)
        FOR_EACH_INDEX (cell, box_of_size(grid->blocks[block].cells)) {
            const Vec3 point = at(grid, block, cell.i, cell.j);
            if (hypot(point.x - x, point.y - y) >= nearest) continue;
            nearest = hypot(point.x - x, point.y - y);
            size = fmax(vec3_norm(vec3_sub(at(grid, block, cell.i + 1, cell.j), point)),
                        vec3_norm(vec3_sub(at(grid, block, cell.i, cell.j + 1), point)));
        }
    return size;
}

/* Raises the nodes to those that a refusal asks for. */
static GridSettings with_enough_nodes(GridSettings keys, double alpha)
{
    Grid grid;
    Error error;
    if (try_generate(&grid, keys, alpha, &error) == STATUS_OK) {
        grid_release(&grid);
        return keys;
    }
    const char *const lead = "at least nodes = ", *advice = strstr(error.message, lead);
    if (!advice) {
        fail_msg("%s", error.message);
        return keys;
    }
    char *end = NULL;
    keys.nodes[0] = (int)fmax(keys.nodes[0], strtod(advice + strlen(lead), &end));
    keys.nodes[1] = (int)fmax(keys.nodes[1], strtod(end + 1, NULL));
    return keys;
}

static void the_square_is_exact_orthogonal_and_smooth(void **state)
{
    (void)state;
    const GridSettings keys = body(GRID_ROUNDED_SQUARE, 149, 121);
    Grid grid = generate(keys);
    expect_wall(&grid, keys, 0, 1.5);
    expect_far_field(&grid, keys);
    expect_mirror_symmetry(&grid);
    expect_wall_spacing(&grid, 1e-4);
    double perimeter = 0;
    for (int i = 0; i < 148; i++)
        perimeter += length(&grid, i, 0, 0);
    assert_near(perimeter, 2 + M_PI / 2, 1e-3);
    assert_true(length(&grid, 18, 0, 0) < 0.7 * length(&grid, 0, 0, 0));
    const GridQuality quality = quality_of(&grid);
    assert_true(quality.stretching.value < 1.25 && quality.skewness.value < 25);
    grid_release(&grid);
}

static void an_unfocused_cylinder_is_polar(void **state)
{
    (void)state;
    Grid grid = generate(body(GRID_CYLINDER, 65, 33));
    for (int j = 0; j < 33; j++)
        for (int i = 0; i < 32; i++) {
            const Vec3 point = node(&grid, i, j);
            assert_near(atan2(point.y, point.x), -i * M_PI / 32, 1e-14);
            assert_near(vec3_norm(point), node(&grid, 0, j).x, 1e-13);
        }
    grid_release(&grid);
}

/* At most 10 % over the spacing asked for; and no finer than need be where the focus ends. */
static void expect_focus(const Grid *grid, GridSettings keys, double alpha)
{
    const double x = cos(alpha * M_PI / 180), y = sin(alpha * M_PI / 180);
    const double center = x >= 0 ? keys.separation : 0, end = 0.5 + keys.focus_length;
    for (int n = 0; n <= 8; n++) {
        const double distance = 0.7 + (end - 0.7) * n / 8;
        const double size = size_near(grid, center + distance * x, distance * y);
        if (size > 1.1 * keys.focus_spacing || (n == 8 && size < 0.85 * keys.focus_spacing))
            fail_msg("kind %d, alpha %g: %g at %g", keys.kind, alpha, size, distance);
    }
    assert_true(size_near(grid, center + 2 * end * x, 2 * end * y) > 2 * keys.focus_spacing);
}

static void the_fewest_nodes_give_the_focus_along_the_stream(void **state)
{
    (void)state;
    const GridKind kinds[] = {GRID_CYLINDER, GRID_ROUNDED_SQUARE, GRID_TANDEM_CYLINDERS};
    const double alphas[] = {0, -30, 170};
    for (int n = 0; n < 9; n++) {
        const double alpha = alphas[n / 3];
        GridSettings keys = body(kinds[n % 3], 9, 9);
        keys.focus_spacing = 0.06;
        keys = with_enough_nodes(keys, alpha);
        Grid grid = generate_at(keys, alpha);
        expect_focus(&grid, keys, alpha);
        const GridQuality quality = quality_of(&grid);
        assert_true(quality.stretching.value < 1.4 && quality.skewness.value < 45);
        grid_release(&grid);
        for (int axis = 0; axis < 2; axis++) {
            GridSettings fewer = keys;
            fewer.nodes[axis]--;
            Error error;
            assert_int_equal(try_generate(&grid, fewer, alpha, &error), STATUS_BAD_INPUT);
        }
    }
}

/* The step from a node on a block's face to the next node inside. */
static Vec3 step_inward(const Grid *grid, int block, Index on_face, Index inside)
{
    return vec3_sub(block_node(grid, block, inside), block_node(grid, block, on_face));
}

/* Away from its ends, where five cells may meet, lines cross an interface without kink or jump. */
static void expect_smooth(const Grid *grid, const Connection *connection)
{
    const FaceRegion *region = &connection->region;
    const int axis = face_axis(region->face), outward = face_outward(region->face);
    if (axis == 2) return;
    Box nodes = face_region_nodes(*region);
    const int margin = grid->blocks[0].cells.i / 50;
    nodes.lo.at[1 - axis] += margin;
    nodes.hi.at[1 - axis] -= margin;
    FOR_EACH_INDEX (index, nodes) {
        const Transform *to_donor = &connection->to_donor;
        const Vec3 here =
            step_inward(grid, region->block, index, index_moved(index, axis, -outward));
        const Vec3 there = step_inward(grid, connection->donor, transform_node(to_donor, index),
                                       transform_node(to_donor, index_moved(index, axis, outward)));
        assert_near(log(vec3_norm(here) / vec3_norm(there)), 0, log(1.2));
        assert_true(vec3_dot(vec3_unit(here), vec3_unit(there)) < -cos(10 * M_PI / 180));
    }
}

static void tandem_blocks_join_smoothly(void **state)
{
    (void)state;
    for (int round = 128; round <= 200; round += 72) {
        const GridSettings keys = body(GRID_TANDEM_CYLINDERS, round + 1, 3 * round / 4);
        Grid grid = generate_at(keys, 0);
        assert_int_equal(patch_named(&grid, "front", BOUNDARY_WALL).region.block, 0);
        assert_int_equal(patch_named(&grid, "rear", BOUNDARY_WALL).region.block, 1);
        assert_string_equal(patch_named(&grid, "rear", BOUNDARY_WALL).family, "wall");
        for (int n = 0; n < grid.connection_count; n++)
            expect_smooth(&grid, &grid.connections[n]);
        for (int n = 0; n <= 8; n++)
            assert_true(size_near(&grid, 0.65 + 0.3 * n, 0.5) < 7.5 / round);
        const GridQuality quality = quality_of(&grid);
        assert_true(quality.stretching.value < 1.4 && quality.skewness.value < 35);
        grid_release(&grid);
    }
}

static GridSettings random_body(Random *random, GridKind kind, bool has_focus)
{
    const int ni = (int)random_scale(random, 33, 260), nj = (int)random_scale(random, 17, 90);
    GridSettings keys = body(kind, ni, nj);
    keys.wall_spacing = random_scale(random, 1e-7, 1e-2);
    if (kind == GRID_ROUNDED_SQUARE) keys.corner_radius = random_scale(random, 0.01, 0.5);
    if (kind == GRID_TANDEM_CYLINDERS) keys.separation = random_scale(random, 1.5, 20);
    keys.outer_radius = random_scale(random, 1.5 * keys.separation + 8, 1000);
    keys.focus_spacing = has_focus ? random_scale(random, 0.04, 0.5) : 0;
    keys.focus_length = random_scale(random, 0.05, 5);
    return keys;
}

static void any_keys_give_a_sound_grid(void **state)
{
    (void)state;
    const GridKind kinds[] = {GRID_CYLINDER, GRID_ROUNDED_SQUARE, GRID_TANDEM_CYLINDERS};
    Random random = {1};
    for (int trial = 0; trial < 30; trial++) {
        const double alpha = random_between(&random, -360, 360);
        const GridSettings keys =
            with_enough_nodes(random_body(&random, kinds[trial % 3], trial % 2), alpha);
        Grid grid = generate_at(keys, alpha);
        /* A corner of a few cells has no sharper normal than its polygon. */
        const double tolerance = keys.kind == GRID_ROUNDED_SQUARE ? 20 : 2;
        for (int wall = 0; wall < (keys.separation > 0 ? 2 : 1); wall++)
            expect_wall(&grid, keys, wall, tolerance);
        expect_far_field(&grid, keys);
        grid_release(&grid);
    }
}

static void impossible_requests_say_what_to_change(void **state)
{
    (void)state;
    GridSettings keys = body(GRID_ROUNDED_SQUARE, 17, 33);
    expect_refusal(keys, "at least nodes = 33, 3");
    keys.focus_spacing = 1e-5;
    expect_refusal(keys, "less than wall_spacing");
    keys.focus_spacing = 0.05;
    keys.focus_length = 35;
    expect_refusal(keys, "raise outer_radius");
    keys.outer_radius = 1;
    expect_refusal(keys, "at least 2");
    expect_refusal(body(GRID_TANDEM_CYLINDERS, 129, 20), "at least nodes = 129, ");
    expect_refusal(body(GRID_TANDEM_CYLINDERS, 65, 2000), "would shrink");
    keys = body(GRID_TANDEM_CYLINDERS, 129, 97);
    keys.focus_spacing = keys.wall_spacing = 1e-6;
    expect_refusal(keys, "ask for a coarser or shorter focus");
    keys.wall_spacing = 0.1;
    expect_refusal(keys, "0.02 or less");
    keys.outer_radius = 5;
    expect_refusal(keys, "at least 9");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_square_is_exact_orthogonal_and_smooth),
        cmocka_unit_test(an_unfocused_cylinder_is_polar),
        cmocka_unit_test(the_fewest_nodes_give_the_focus_along_the_stream),
        cmocka_unit_test(tandem_blocks_join_smoothly),
        cmocka_unit_test(any_keys_give_a_sound_grid),
        cmocka_unit_test(impossible_requests_say_what_to_change),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
