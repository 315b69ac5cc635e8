/* What the fuzz targets of grid files share. */
#ifndef BURBLE_TESTS_GRID_INPUT_H
#define BURBLE_TESTS_GRID_INPUT_H

#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>

#include "burble/base/memory.h"
#include "burble/grid/grid.h"

/* A new temporary file. Give its name to remove_input. */
static inline char *write_input(const void *data, size_t size)
{
    const char *folder = getenv("TMPDIR");
    char *path = memory_printf("%s/burble-XXXXXX", folder ? folder : "/tmp");
    const int descriptor = mkstemp(path);
    if (descriptor < 0 || write(descriptor, data, size) != (ssize_t)size) abort();
    close(descriptor);
    return path;
}

static inline void remove_input(char *path)
{
    unlink(path);
    free(path);
}

static inline int64_t uncovered_faces(const Grid *grid)
{
    int64_t count = 0;
    for (int n = 0; n < 6 * grid->block_count; n++)
        count += box_count(grid_face(grid, n / 6, (Face)(n % 6)).cells);
    for (int p = 0; p < grid->patch_count; p++)
        count -= box_count(grid->patches[p].region.cells);
    for (int c = 0; c < grid->connection_count; c++)
        count -= box_count(grid->connections[c].region.cells);
    return count;
}

/* The files are refused, or give a grid with as many faces covered as it has. */
static inline void load_input(GridSettings keys)
{
    char path[] = "fuzz";
    const Case settings = {.path = path, .grid = keys};
    Grid grid;
    Error error;
    if (grid_create(&grid, &settings, &(Log){0}, &error) != STATUS_OK) return;
    if (uncovered_faces(&grid) != 0) abort();
    grid_require_boundaries(&grid, &settings, &error);
    grid_release(&grid);
}

#endif
