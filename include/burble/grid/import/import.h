/* Grids from files: PLOT3D with or without a neutral map file, and structured CGNS. */
#ifndef BURBLE_GRID_IMPORT_IMPORT_H
#define BURBLE_GRID_IMPORT_IMPORT_H

#include "burble/grid/grid.h"

/* Fills the grid with what the files state and the connections that the coordinates show; other
 * faces stay uncovered, and only a flat grid gets its span. `roundoff` is the relative error of the
 * file's coordinates. After a failure there is nothing to release. */
Status grid_import(Grid *grid, double *roundoff, const Case *settings, const Log *log,
                   Error *error);

#endif
