/* Decides what depends on a grid's boundaries as a whole. */
#ifndef BURBLE_GRID_BOUNDARY_SETTLE_H
#define BURBLE_GRID_BOUNDARY_SETTLE_H

#include "burble/grid/grid.h"

/* Sets each patch's `is_mouth` and `has_vortex`, refuses a condition that does not fit its
 * faces, and warns of a set that is ill-posed. It does nothing while a patch is unset. */
Status boundaries_settle(Grid *grid, const Case *settings, const Log *log, Error *error);

#endif
