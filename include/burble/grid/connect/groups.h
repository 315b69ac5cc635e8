/* The case's &boundary groups. */
#ifndef BURBLE_GRID_CONNECT_GROUPS_H
#define BURBLE_GRID_CONNECT_GROUPS_H

#include "burble/grid/grid.h"

/* Applies the groups in order, each over what was there. This may leave periodic patches, and gaps
 * where a connection lost its other side. */
Status faces_apply_groups(Grid *grid, const Case *settings, const Log *log, Error *error);

#endif
