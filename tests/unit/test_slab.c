/* What is found by walking over a grid's cells: its quality, and the cells of probes. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "burble/base/random.h"
#include "burble/grid/quality.h"
#include "burble/grid/slab.h"
#include "burble/monitor/probe_sites.h"

#define ASSERT_NEAR(a, b) assert_true(fabs((a) - (b)) <= 1e-9)

typedef struct {
    Vec3 (*place)(Vec3 index);
    int64_t max_nodes, total_nodes; /* that were asked for */
    Block block;
    Patch wall;
} Shape;

static Status read_nodes(void *state, int block, Box nodes, Vec3 *points, Error *error)
{
    (void)block;
    (void)error;
    Shape *shape = state;
    FOR_EACH_INDEX (node, nodes)
        points[box_offset(nodes, node)] = shape->place(vec3(node.i, node.j, node.k));
    if (box_count(nodes) > shape->max_nodes) shape->max_nodes = box_count(nodes);
    shape->total_nodes += box_count(nodes);
    return STATUS_OK;
}

static Grid grid_of(Shape *shape, Index cells)
{
    shape->block = (Block){.cells = cells, .flat_axis = cells.k == 1 ? 2 : -1};
    const Grid grid = {.blocks = &shape->block,
                       .block_count = 1,
                       .patches = &shape->wall,
                       .patch_count = 1,
                       .nodes = {read_nodes, NULL, shape},
                       .flat = cells.k == 1,
                       .span_axis = 2};
    shape->wall = (Patch){.region = grid_face(&grid, 0, FACE_JMIN), .kind = BOUNDARY_WALL};
    return grid;
}

static GridQuality quality_of(const Grid *grid)
{
    GridQuality quality;
    Error error;
    assert_int_equal(grid_measure_quality(grid, &quality, &error), STATUS_OK);
    return quality;
}

/* Rows grow by half from a height of 0.01, and lean by 30 degrees. It is left-handed. */
static Vec3 leaning(Vec3 index)
{
    const double y = 0.02 * (pow(1.5, index.y) - 1);
    return vec3(index.x + y * tan(M_PI / 6), y, -1000 * index.z);
}

static void quality_has_its_exact_values_and_leaves_out_a_flat_span(void **state)
{
    (void)state;
    Shape shape = {.place = leaning};
    const Grid grid = grid_of(&shape, index_of(4, 6, 1));
    const GridQuality quality = quality_of(&grid);
    ASSERT_NEAR(quality.stretching.value, 1.5);
    ASSERT_NEAR(quality.skewness.value, 30);
    ASSERT_NEAR(quality.aspect_ratio.value, 100 * cos(M_PI / 6));
    assert_int_equal(quality.aspect_ratio.cell.j, 0);
    ASSERT_NEAR(quality.min_wall_spacing, 0.01);
    ASSERT_NEAR(quality.greatest_wall_spacing, 0.01);
    assert_int_equal(quality.folded_cells, 0);
}

static Vec3 pleated(Vec3 index)
{
    return vec3(index.x, index.y > 2 ? index.y - 1.5 : index.y, index.z);
}

static void folded_cells_are_counted_and_placed_from_one_layer(void **state)
{
    (void)state;
    Shape shape = {.place = pleated};
    Grid grid = grid_of(&shape, index_of(4, 6, 100000));
    grid.extruded = true;
    const GridQuality quality = quality_of(&grid);
    assert_int_equal(quality.folded_cells, 400000);
    assert_int_equal(quality.first_folded.cell.j, 2);
    ASSERT_NEAR(quality.first_folded.position.y, 1.75);
    assert_true(shape.total_nodes < 200);
}

static Vec3 uniform(Vec3 index)
{
    return index;
}

static void count_cells(const Slab *slab, void *count)
{
    *(int64_t *)count += box_count(slab->cells);
}

static void slabs_tile_a_large_block_in_bounded_memory(void **state)
{
    (void)state;
    Shape shape = {.place = uniform};
    const Grid grid = grid_of(&shape, index_of(300, 250, 21));
    int64_t count = 0;
    Error error;
    grid_visit_slabs(&grid, 0, box_of_size(shape.block.cells), count_cells, &count, &error);
    assert_int_equal(count, 300 * 250 * 21);
    assert_true(shape.max_nodes < count / 4);
}

static Status locate(const Grid *grid, Vec3 point, int parts, ProbeSite *site)
{
    ProbeSettings probe = {"here", "probe", {point.x, point.y, point.z}};
    const Case settings = {.probes = &probe, .probe_count = 1};
    Split split = split_create(grid, parts);
    for (int n = 0; n < split.part_count; n++)
        split.parts[n].rank = 0;
    Comm *comm = comm_alone();
    Error error;
    const Status status = probes_locate(site, &settings, grid, &split, comm, &error);
    comm_finish(comm);
    split_release(&split);
    return status;
}

/* A twisted, stretched sector of a ring. */
static Vec3 twisted(Vec3 index)
{
    const double radius = 1 + 0.1 * (pow(1.2, index.y) - 1);
    const double angle = 0.02 * index.x + 0.004 * index.y * index.z;
    return vec3(radius * cos(angle), radius * sin(angle), 0.1 * index.z + 0.005 * index.x);
}

static void a_probe_finds_the_cell_that_holds_it(void **state)
{
    (void)state;
    Shape shape = {.place = twisted};
    const Grid grid = grid_of(&shape, index_of(20, 8, 6));
    Random random = {1};
    ProbeSite site;
    for (int trial = 0; trial < 100; trial++) {
        Index cell;
        Vec3 index;
        for (int axis = 0; axis < 3; axis++) {
            cell.at[axis] = (int)random_between(&random, 0, shape.block.cells.at[axis]);
            index.at[axis] = cell.at[axis] + random_between(&random, 0.1, 0.9);
        }
        assert_int_equal(locate(&grid, twisted(index), 1 + trial % 7, &site), STATUS_OK);
        assert_memory_equal(&site.cell, &cell, sizeof cell);
    }
    assert_int_equal(locate(&grid, twisted(vec3(3, -0.1, 3)), 1, &site), STATUS_BAD_INPUT);
}

static void a_probe_on_a_node_gets_one_cell_on_any_split(void **state)
{
    (void)state;
    Shape shape = {.place = uniform};
    Grid grid = grid_of(&shape, index_of(16, 8, 8));
    const Index first = index_of(7, 3, 3);
    ProbeSite site;
    for (int trial = 0; trial < 16; trial++) {
        grid.extruded = trial % 2;
        assert_int_equal(locate(&grid, vec3(8, 4, 4), 1 + trial / 2, &site), STATUS_OK);
        assert_memory_equal(&site.cell, &first, sizeof first);
        assert_int_equal(locate(&grid, vec3(8, 4, 8.01), 1, &site), STATUS_BAD_INPUT);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quality_has_its_exact_values_and_leaves_out_a_flat_span),
        cmocka_unit_test(folded_cells_are_counted_and_placed_from_one_layer),
        cmocka_unit_test(slabs_tile_a_large_block_in_bounded_memory),
        cmocka_unit_test(a_probe_finds_the_cell_that_holds_it),
        cmocka_unit_test(a_probe_on_a_node_gets_one_cell_on_any_split),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
