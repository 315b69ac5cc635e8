/* Makes built-in grids, and measures them through the interface that the solver uses. */
#ifndef BURBLE_TESTS_GENERATED_H
#define BURBLE_TESTS_GENERATED_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <string.h>

#include "burble/base/random.h"
#include "burble/grid/generate/generate.h"

#define assert_near(value, expected, tolerance)                                                    \
    assert_true(fabs((value) - (expected)) <= (tolerance))

static inline Status try_generate(Grid *grid, GridSettings keys, double alpha, Error *error)
{
    const CaseInput input = {.path = "case.nml",
                             .text = "&flow mach = 0.5, reynolds = 1e6 /\n"
                                     "&grid kind = 'cylinder' /\n"
                                     "&time method = 'steady', steps = 1 /\n"};
    Case base;
    if (case_read(&base, input, &(Log){0}, error) != STATUS_OK) fail_msg("%s", error->message);
    Case settings = base;
    settings.grid = keys;
    settings.flow.alpha = alpha;
    const Status status = grid_generate(grid, &settings, &(Log){0}, error);
    case_release(&base);
    return status;
}

static inline Vec3 block_node(const Grid *grid, int block, Index at)
{
    Vec3 point;
    Error error;
    const Box box = {at, index_of(at.i + 1, at.j + 1, at.k + 1)};
    assert_int_equal(grid_read_nodes(grid, block, box, &point, &error), STATUS_OK);
    return point;
}

static inline Vec3 node(const Grid *grid, int i, int j)
{
    return block_node(grid, 0, index_of(i, j, 0));
}

static inline Vec3 edge(const Grid *grid, int i, int j, int axis)
{
    return vec3_sub(node(grid, i + (axis == 0), j + (axis == 1)), node(grid, i, j));
}

static inline double length(const Grid *grid, int i, int j, int axis)
{
    return vec3_norm(edge(grid, i, j, axis));
}

/* In degrees, between the j line that leaves a node and the normal of the i line there. */
static inline double skew(const Grid *grid, int i, int j)
{
    const Vec3 along = vec3_add(vec3_unit(edge(grid, i - 1, j, 0)), vec3_unit(edge(grid, i, j, 0)));
    return fabs(asin(vec3_dot(vec3_unit(along), vec3_unit(edge(grid, i, j, 1))))) * 180 / M_PI;
}

static inline void expect_positive_areas(const Grid *grid, int block)
{
    Box cells = box_of_size(grid->blocks[block].cells);
    cells.hi.k = 1;
    FOR_EACH_INDEX (cell, cells) {
        Vec3 p[4];
        Error error;
        grid_read_nodes(grid, block, (Box){cell, index_of(cell.i + 2, cell.j + 2, 1)}, p, &error);
        assert_true(vec3_cross(vec3_sub(p[3], p[0]), vec3_sub(p[2], p[1])).z > 0);
    }
}

static inline bool covers(FaceRegion region, FaceRegion face, Index cell)
{
    return region.block == face.block && region.face == face.face &&
           box_contains(region.cells, cell);
}

static inline void expect_covered_once(const Grid *grid, FaceRegion face)
{
    FOR_EACH_INDEX (cell, face.cells) {
        int count = 0;
        for (int n = 0; n < grid->patch_count; n++)
            count += covers(grid->patches[n].region, face, cell);
        for (int n = 0; n < grid->connection_count; n++)
            count += covers(grid->connections[n].region, face, cell);
        assert_int_equal(count, 1);
    }
}

static inline void expect_coincident(const Grid *grid, const Connection *connection)
{
    const Box nodes = face_region_nodes(connection->region);
    FOR_EACH_INDEX (at, nodes) {
        const Vec3 here = block_node(grid, connection->region.block, at);
        const Vec3 there =
            block_node(grid, connection->donor, transform_node(&connection->to_donor, at));
        if (vec3_norm(connection->shift) == 0)
            assert_memory_equal(&here, &there, sizeof here);
        else
            assert_true(vec3_norm(vec3_sub(here, vec3_add(there, connection->shift))) < 1e-15);
    }
}

/* Also checks what holds for every grid. */
static inline Grid generate_at(GridSettings keys, double alpha)
{
    Grid grid;
    Error error;
    if (try_generate(&grid, keys, alpha, &error) != STATUS_OK) fail_msg("%s", error.message);
    for (int block = 0; block < grid.block_count; block++) {
        expect_positive_areas(&grid, block);
        for (Face face = FACE_IMIN; face <= FACE_KMAX; face++)
            expect_covered_once(&grid, grid_face(&grid, block, face));
    }
    for (int n = 0; n < grid.connection_count; n++)
        expect_coincident(&grid, &grid.connections[n]);
    return grid;
}

static inline Grid generate(GridSettings keys)
{
    return generate_at(keys, 45);
}

static inline Patch patch_named(const Grid *grid, const char *name, BoundaryKind kind)
{
    for (int n = 0; n < grid->patch_count; n++)
        if (strcmp(grid->patches[n].name, name) == 0 && grid->patches[n].kind == kind)
            return grid->patches[n];
    fail_msg("no patch is named '%s'", name);
    return (Patch){0};
}

static inline void expect_wall_spacing(const Grid *grid, double spacing)
{
    const Box wall = patch_named(grid, "wall", BOUNDARY_WALL).region.cells;
    for (int i = wall.lo.i; i <= wall.hi.i; i++)
        assert_near(length(grid, i, 0, 1), spacing, 1e-15);
}

static inline void expect_mirror_symmetry(const Grid *grid)
{
    const Index cells = grid->blocks[0].cells;
    for (int j = 0; j <= cells.j; j++)
        for (int i = 0; i <= cells.i; i++) {
            const Vec3 point = node(grid, i, j), image = node(grid, cells.i - i, j);
            assert_true(point.x == image.x && point.y == -image.y);
        }
}

static inline double random_scale(Random *random, double low, double high)
{
    return exp(random_between(random, log(low), log(high)));
}

static inline void expect_refusal(GridSettings keys, const char *cause)
{
    Grid grid;
    Error error;
    assert_int_equal(try_generate(&grid, keys, 45, &error), STATUS_BAD_INPUT);
    if (strncmp(error.message, "case.nml:", 9) != 0 || !strstr(error.message, cause))
        fail_msg("'%s' lacks the place or '%s'", error.message, cause);
}

#endif
