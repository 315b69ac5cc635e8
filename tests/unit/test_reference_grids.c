/* The public grids of the reference data; their sizes and wall ranges are the published ones. */
#include "support/grid_files.h"

#include <glob.h>
#include <unistd.h>

static int enter_reference(void **state)
{
    const char *root = getenv("BURBLE_REFERENCE");
    *state =
        chdir(root ? root : BURBLE_SOURCE_DIR "/../shared/reference") == 0 ? (void *)state : NULL;
    return 0;
}

/* The grid's one map of the same size, such as *35x25.nmf. */
static char *keys_with_map(const char *path, const Grid *grid)
{
    const Index cells = grid->blocks[0].cells;
    const int first = grid->dimension - 2;
    char *pattern = memory_printf("%.*s/*_%d[x-]%d.nmf", (int)(strrchr(path, '/') - path), path,
                                  cells.at[first] + 1, cells.at[first + 1] + 1);
    glob_t maps;
    assert_int_equal(glob(pattern, 0, NULL, &maps), 0);
    char *keys = memory_printf("file = '%s', map = '%s'", path, maps.gl_pathv[0]);
    globfree(&maps);
    free(pattern);
    return keys;
}

/* The wall is 28 of the plate's 34 cells, 40 of the bump's 88 and 64 of the airfoil's 112. */
static void assert_wall_share(const char *path, const Grid *grid)
{
    const bool is_plate = strstr(path, "flatplate"), is_bump = strstr(path, "bump");
    const int wall = is_plate ? 28 : is_bump ? 40 : 64, all = is_plate ? 34 : is_bump ? 88 : 112;
    assert_int_equal(faces_of_kind(grid, BOUNDARY_WALL) * all,
                     grid->blocks[0].cells.at[grid->dimension - 2] * wall);
    assert_int_equal(faces_of_kind(grid, BOUNDARY_UNSET), 0);
    assert_true(grid->flat && grid->span == 1 && grid->span_axis == 4 - grid->dimension);
}

static void the_tmr_grids_load_with_their_boundaries(void **state)
{
    if (!*state) skip();
    glob_t files;
    assert_int_equal(glob("tmr/*/grids/*.[pc][23g][dn][fs]*", 0, NULL, &files), 0);
    for (size_t n = 0; n < files.gl_pathc; n++) {
        const char *path = files.gl_pathv[n];
        char *keys = memory_printf("file = '%s'", path);
        Grid grid = load_grid(keys, "");
        if (!strstr(path, ".cgns")) {
            const int64_t found = connected_faces(&grid);
            free(keys);
            keys = keys_with_map(path, &grid);
            grid_release(&grid);
            grid = load_grid(keys, "");
            assert_int_equal(connected_faces(&grid), found);
        }
        assert_wall_share(path, &grid);
        grid_release(&grid);
        free(keys);
    }
    globfree(&files);
}

static void the_cfl3d_airfoils_have_their_wake_cuts(void **state)
{
    if (!*state) skip();
    const char *const keys[] = {"file = 'rae2822/rae10.fmt.gz'",
                                "file = 'naca0012-pitching/n0012_257.fmt.gz'"};
    for (int n = 0; n < COUNT_OF(keys); n++) {
        Grid grid = load_grid(keys[n], "&boundary face = 'kmin', range = 41, 217, kind = 'wall' /");
        assert_null(strstr(last_log(), "warning"));
        assert_int_equal(connected_faces(&grid), 2 * 40);
        grid_release(&grid);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_tmr_grids_load_with_their_boundaries),
                                       cmocka_unit_test(the_cfl3d_airfoils_have_their_wake_cuts)};
    return cmocka_run_group_tests(tests, enter_reference, NULL);
}
