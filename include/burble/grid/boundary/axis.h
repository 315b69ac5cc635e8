/* Recognises faces that have collapsed to a line or a point. */
#ifndef BURBLE_GRID_BOUNDARY_AXIS_H
#define BURBLE_GRID_BOUNDARY_AXIS_H

#include "burble/grid/grid.h"

/* Makes an axis of each collapsed part of a patch that has no condition. It keeps the patch's name,
 * unless that is `no_name`. */
Status faces_find_axes(Grid *grid, const char *no_name, Error *error);

#endif
