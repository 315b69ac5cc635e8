/* Any bytes as a PLOT3D grid, through to its connections. */
#include "burble/grid/import/cgns_grid.h"
#include "grid_input.h"

/* NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *path = write_input(data, size);
    ByteSource source;
    Error error;
    if (byte_source_open(&source, path, &error) == STATUS_OK) {
        const bool is_cgns = cgns_grid_recognise(&source); /* which another library parses */
        byte_source_release(&source);
        if (!is_cgns) load_input((GridSettings){.kind = GRID_FILE, .file = path, .scale = 1});
    }
    remove_input(path);
    return 0;
}
