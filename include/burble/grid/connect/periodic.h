/* Pairs periodic faces by finding the translation between them. */
#ifndef BURBLE_GRID_CONNECT_PERIODIC_H
#define BURBLE_GRID_CONNECT_PERIODIC_H

#include "burble/grid/grid.h"

/* Replaces each periodic patch by connections to other periodic patches or, failing that, to unset
 * ones. `roundoff` is the relative error of the grid's coordinates. */
Status faces_pair_periodic(Grid *grid, double roundoff, Error *error);

#endif
