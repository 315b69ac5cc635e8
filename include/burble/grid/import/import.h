/* Grids from files: PLOT3D with or without a neutral map file, and structured CGNS. */
#ifndef BURBLE_GRID_IMPORT_IMPORT_H
#define BURBLE_GRID_IMPORT_IMPORT_H

#include "burble/grid/grid.h"
#include "burble/parallel/comm.h"

/* Fills the grid with what the files state and the connections that the coordinates show; other
 * faces stay uncovered, and only a flat grid gets its span. `roundoff` is the relative error of the
 * file's coordinates. After a failure there is nothing to release. */
Status grid_import(Grid *grid, double *roundoff, const Case *settings, const Log *log,
                   Error *error);
/* Collective. Gives the other ranks a node source for the grid that rank 0 imported, once they have
 * its description. A failure is this rank's alone, and the grid must still be released. */
Status grid_import_share(Grid *grid, const GridSettings *keys, const Comm *comm, Error *error);

#endif
