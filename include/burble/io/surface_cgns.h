/* The walls as a CGNS file of surface zones, with values at the face centres. */
#ifndef BURBLE_IO_SURFACE_CGNS_H
#define BURBLE_IO_SURFACE_CGNS_H

#include "burble/base/table.h"
#include "burble/grid/grid.h"

typedef struct {
    const Case *settings;
    const Grid *grid;
    int step;
    double time;
    /* A row for each face of the wall and slip patches: in the order of grid->patches, then of
     * box_offset(patch.region.cells, cell). The column cp gets its SIDS name. */
    Table faces;
} Surface;

/* Atomic, and for one rank to call. A grid without walls gets no file. */
Status surface_cgns_write(const char *path, const Surface *surface, Error *error);

#endif
