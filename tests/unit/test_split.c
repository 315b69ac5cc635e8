#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>

#include <cmocka.h>

#include "burble/base/memory.h"
#include "burble/base/random.h"
#include "burble/mesh/split.h"

static int add_block(Grid *grid, Index cells)
{
    APPEND(grid->blocks, grid->block_count,
           (Block){.cells = cells, .flat_axis = grid->flat ? 2 : -1});
    return grid->block_count - 1;
}

static void add_patch(Grid *grid, int block, Face face, BoundaryKind kind)
{
    APPEND(grid->patches, grid->patch_count,
           (Patch){.region = grid_face(grid, block, face), .kind = kind});
}

/* The high face of one block to the low face of another with the same axes. */
static void join(Grid *grid, int block, int axis, int donor)
{
    Connection connection = {.region = grid_face(grid, block, face_of(axis, 1)),
                             .donor = donor,
                             .to_donor = transform_identity()};
    connection.to_donor.offset.at[axis] = -grid->blocks[block].cells.at[axis];
    grid_connect(grid, connection);
}

static Grid o_grid(Index cells)
{
    Grid grid = {.flat = cells.k == 1};
    add_block(&grid, cells);
    add_patch(&grid, 0, FACE_JMIN, BOUNDARY_WALL);
    grid_connect_ends(&grid, 0, 0, vec3(0, 0, 0));
    if (!grid.flat) grid_connect_ends(&grid, 0, 2, vec3(0, 0, 1));
    return grid;
}

static int random_int(Random *random, int low, int high)
{
    return low + (int)(random_bits(random) % (uint64_t)(high - low + 1));
}

/* A lattice of blocks on a wall at j = 0, with random widths. */
static Grid lattice(Random *random, Index blocks, int narrowest, int widest, bool flat)
{
    int widths[3][32];
    for (int axis = 0; axis < 3; axis++)
        for (int at = 0; at < blocks.at[axis]; at++)
            widths[axis][at] = flat && axis == 2 ? 1 : random_int(random, narrowest, widest);
    Grid grid = {.flat = flat};
    const Box all = box_of_size(blocks);
    FOR_EACH_INDEX (at, all) {
        const int block =
            add_block(&grid, index_of(widths[0][at.i], widths[1][at.j], widths[2][at.k]));
        if (at.j == 0) add_patch(&grid, block, FACE_JMIN, BOUNDARY_WALL);
        for (int axis = 0; axis < 3; axis++)
            if (at.at[axis] > 0)
                join(&grid, (int)box_offset(all, index_moved(at, axis, -1)), axis, block);
    }
    return grid;
}

/* Splits, and checks that the parts tile the blocks in order. */
static Split checked_split(const Grid *grid, int ranks)
{
    const Split split = split_create(grid, ranks);
    int at = 0;
    for (int block = 0; block < grid->block_count; block++) {
        const Box whole = box_of_size(grid->blocks[block].cells);
        int64_t cells = 0;
        for (const int first = at; at < split.part_count && split.parts[at].block == block; at++) {
            const Part *part = &split.parts[at];
            assert_in_range(part->rank, 0, ranks - 1);
            assert_in_range(part->line_axis, 0, grid->flat ? 1 : 2);
            assert_false(box_is_empty(part->cells));
            assert_true(box_count(box_intersection(part->cells, whole)) == box_count(part->cells));
            int overlaps = 0;
            for (int other = first; other < at; other++)
                overlaps += !box_is_empty(box_intersection(part->cells, split.parts[other].cells));
            assert_int_equal(overlaps, 0);
            cells += box_count(part->cells);
        }
        assert_true(cells == box_count(whole));
    }
    assert_int_equal(at, split.part_count);
    assert_true(split.part_count < grid->block_count + ranks);
    return split;
}

static bool lines_are_whole(const Grid *grid, const Split *split)
{
    for (int at = 0; at < split->part_count; at++) {
        const Part *part = &split->parts[at];
        if (box_size(part->cells, part->line_axis) !=
            grid->blocks[part->block].cells.at[part->line_axis])
            return false;
    }
    return true;
}

static int line_axis_of(const Grid *grid, int block)
{
    Split split = checked_split(grid, 1);
    const int axis = split.parts[block].line_axis;
    split_release(&split);
    return axis;
}

static void two_ranks_halve_the_airfoil_around(void **state)
{
    (void)state;
    Grid grid = o_grid(index_of(192, 100, 30));
    Split split = checked_split(&grid, 2);
    for (int rank = 0; rank < 2; rank++) {
        const Box half = {index_of(96 * rank, 0, 0), index_of(96 * (rank + 1), 100, 30)};
        assert_memory_equal(&split.parts[rank].cells, &half, sizeof half);
        assert_int_equal(split.parts[rank].rank, rank);
        assert_int_equal(split.parts[rank].line_axis, 1);
    }
    assert_true(split_imbalance(&split) == 1);
    split_release(&split);
    grid_release(&grid);
}

static void the_airfoil_is_balanced_and_compact_on_any_ranks(void **state)
{
    (void)state;
    Grid grid = o_grid(index_of(192, 100, 30));
    for (int ranks = 1; ranks <= 128; ranks++) {
        Split split = checked_split(&grid, ranks);
        assert_int_equal(split.part_count, ranks);
        assert_true(lines_are_whole(&grid, &split));
        assert_true(split_imbalance(&split) < (ranks <= 16 ? 1.04 : 1.1));
        const double square_side = sqrt(192.0 * 30 / ranks);
        for (int at = 0; at < ranks; at++) {
            const Box cells = split.parts[at].cells;
            assert_true(box_size(cells, 0) + box_size(cells, 2) < 3 * square_side);
        }
        split_release(&split);
    }
    grid_release(&grid);
}

static void consecutive_ranks_touch(void **state)
{
    (void)state;
    Grid grid = o_grid(index_of(192, 100, 30));
    Split split = checked_split(&grid, 64);
    for (int at = 1; at < split.part_count; at++)
        assert_false(box_is_empty(box_intersection(box_nodes(split.parts[at - 1].cells),
                                                   box_nodes(split.parts[at].cells))));
    split_release(&split);
    grid_release(&grid);
}

static void a_chain_is_shared_along_its_connections(void **state)
{
    (void)state;
    const int chain[] = {3, 0, 4, 1, 2};
    Grid grid = {0};
    for (int block = 0; block < 5; block++) {
        add_block(&grid, index_of(40, 10, 6));
        add_patch(&grid, block, FACE_JMIN, BOUNDARY_WALL);
    }
    for (int at = 1; at < 5; at++)
        join(&grid, chain[at - 1], 0, chain[at]);
    Split split = checked_split(&grid, 4);
    int rank_along[200];
    for (int at = 0; at < 200; at++)
        for (const Part *part = split.parts; part < split.parts + split.part_count; part++)
            if (part->block == chain[at / 40] && box_contains(part->cells, index_of(at % 40, 0, 0)))
                rank_along[at] = part->rank;
    for (int at = 0; at < 200; at++)
        assert_int_equal(abs(rank_along[at] - rank_along[0]), at / 50);
    split_release(&split);
    grid_release(&grid);
}

static void lines_are_cut_only_for_thin_parts(void **state)
{
    (void)state;
    const struct {
        Index cells;
        int ranks;
        bool whole;
    } cases[] = {{{{192, 100, 1}}, 24, true},
                 {{{192, 100, 1}}, 64, false},
                 {{{192, 100, 30}}, 360, true},
                 {{{192, 100, 30}}, 1000, false},
                 {{{2, 400, 1}}, 2, false}};
    for (int at = 0; at < COUNT_OF(cases); at++) {
        Grid grid = o_grid(cases[at].cells);
        Split split = checked_split(&grid, cases[at].ranks);
        assert_int_equal(lines_are_whole(&grid, &split), cases[at].whole);
        assert_true(split_imbalance(&split) < 1.15);
        split_release(&split);
        grid_release(&grid);
    }
}

static void tiny_grids_are_tiled_on_any_ranks(void **state)
{
    (void)state;
    Random random = {1};
    for (int trial = 0; trial < 1000; trial++) {
        const bool flat = trial % 2;
        const Index blocks = index_of(random_int(&random, 1, 3), random_int(&random, 1, 2), 1);
        Grid grid = lattice(&random, blocks, 1, trial % 3 ? 4 : 20, flat);
        Split split = checked_split(&grid, random_int(&random, 1, trial % 5 ? 12 : 300));
        split_release(&split);
        grid_release(&grid);
    }
}

static void spare_ranks_stay_empty(void **state)
{
    (void)state;
    Grid grid = o_grid(index_of(3, 2, 1));
    Split split = checked_split(&grid, 12);
    assert_int_equal(split.part_count, 6);
    assert_true(split_imbalance(&split) == 2);
    split_release(&split);
    grid_release(&grid);
}

static void uneven_blocks_are_balanced(void **state)
{
    (void)state;
    Random random = {2};
    double mean = 0;
    for (int trial = 0; trial < 200; trial++) {
        const Index blocks = index_of(random_int(&random, 2, 5), random_int(&random, 1, 3),
                                      random_int(&random, 1, 3));
        Grid grid = lattice(&random, blocks, 30, 200, false);
        Split split = checked_split(&grid, random_int(&random, 2, 40));
        mean += split_imbalance(&split) / 200;
        assert_true(split_imbalance(&split) < 1.125); /* one plane in the thinnest parts' eight */
        assert_true(lines_are_whole(&grid, &split));
        split_release(&split);
        grid_release(&grid);
    }
    assert_true(mean < 1.02);
}

static void billions_of_cells_are_planned_for_4096_ranks(void **state)
{
    (void)state;
    Random random = {3};
    Grid grids[] = {o_grid(index_of(4000, 500, 1500)),
                    lattice(&random, index_of(20, 10, 20), 30, 130, false)};
    for (int at = 0; at < COUNT_OF(grids); at++) {
        Split split = checked_split(&grids[at], 4096);
        assert_true(split_imbalance(&split) < 1.05);
        assert_true(lines_are_whole(&grids[at], &split));
        split_release(&split);
        grid_release(&grids[at]);
    }
}

static void lines_are_normal_to_the_largest_wall(void **state)
{
    (void)state;
    Grid grid = {0};
    add_block(&grid, index_of(10, 40, 15));
    assert_int_equal(line_axis_of(&grid, 0), 1);
    add_patch(&grid, 0, FACE_IMAX, BOUNDARY_SLIP);
    assert_int_equal(line_axis_of(&grid, 0), 0);
    add_patch(&grid, 0, FACE_KMIN, BOUNDARY_WALL); /* 400 faces */
    assert_int_equal(line_axis_of(&grid, 0), 2);
    add_patch(&grid, 0, FACE_IMIN, BOUNDARY_WALL); /* 600 */
    assert_int_equal(line_axis_of(&grid, 0), 0);
    add_patch(&grid, 0, FACE_KMAX, BOUNDARY_WALL); /* 800 with the first */
    assert_int_equal(line_axis_of(&grid, 0), 2);
    grid_release(&grid);
}

static void lines_are_inherited_through_rotated_connections(void **state)
{
    (void)state;
    Grid grid = {0};
    add_block(&grid, index_of(30, 6, 5));
    add_block(&grid, index_of(30, 6, 5));
    add_block(&grid, index_of(30, 5, 6));
    add_patch(&grid, 2, FACE_JMIN, BOUNDARY_WALL);
    add_patch(&grid, 0, FACE_JMIN, BOUNDARY_SLIP);
    const Transform swap = {{0, 2, 1}, {1, 1, 1}, {{-30, 0, 0}}};
    grid_connect(
        &grid,
        (Connection){.region = grid_face(&grid, 2, FACE_IMAX), .donor = 1, .to_donor = swap});
    join(&grid, 1, 0, 0);
    assert_int_equal(line_axis_of(&grid, 2), 1);
    assert_int_equal(line_axis_of(&grid, 1), 2);
    assert_int_equal(line_axis_of(&grid, 0), 2);
    grid_release(&grid);
}

static void lines_never_cross_a_flat_grid(void **state)
{
    (void)state;
    Grid grid = {.flat = true};
    APPEND(grid.blocks, grid.block_count, (Block){.cells = index_of(1, 4, 9), .flat_axis = 0});
    add_patch(&grid, 0, FACE_IMIN, BOUNDARY_WALL);
    Split split = split_create(&grid, 1);
    assert_int_equal(split.parts[0].line_axis, 2);
    split_release(&split);
    grid_release(&grid);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_ranks_halve_the_airfoil_around),
        cmocka_unit_test(the_airfoil_is_balanced_and_compact_on_any_ranks),
        cmocka_unit_test(consecutive_ranks_touch),
        cmocka_unit_test(a_chain_is_shared_along_its_connections),
        cmocka_unit_test(lines_are_cut_only_for_thin_parts),
        cmocka_unit_test(tiny_grids_are_tiled_on_any_ranks),
        cmocka_unit_test(spare_ranks_stay_empty),
        cmocka_unit_test(uneven_blocks_are_balanced),
        cmocka_unit_test(billions_of_cells_are_planned_for_4096_ranks),
        cmocka_unit_test(lines_are_normal_to_the_largest_wall),
        cmocka_unit_test(lines_are_inherited_through_rotated_connections),
        cmocka_unit_test(lines_never_cross_a_flat_grid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
