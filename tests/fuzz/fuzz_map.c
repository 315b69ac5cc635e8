/* Any bytes as the neutral map file of a small 2D grid, and of a 3D grid of two blocks. */
#include <string.h>

#include "grid_input.h"

static const char *const GRIDS[] = {
    "3 2\n0 1 2 0 1 2 3*0 3*1", "2\n2 2 3 2 2 3\n"
                                "0 1 0 1 0 1 0 1 0 1 0 1 0 0 1 1 0 0 1 1 0 0 2 2 4*0 4*1 4*2\n"
                                "1 2 1 2 1 2 1 2 1 2 1 2 0 0 1 1 0 0 1 1 0 0 2 2 4*0 4*1 4*2\n"};

/* NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *map = write_input(data, size);
    for (int n = 0; n < COUNT_OF(GRIDS); n++) {
        char *file = write_input(GRIDS[n], strlen(GRIDS[n]));
        load_input((GridSettings){.kind = GRID_FILE, .file = file, .map = map, .scale = 1});
        remove_input(file);
    }
    remove_input(map);
    return 0;
}
