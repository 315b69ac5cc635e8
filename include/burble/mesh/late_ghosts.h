/* Divides a rank's ghost cells into those that the residual's sweep needs at once, and the late
 * ones, which travel while it works. The sweep takes the pieces in turn, each by planes of j. */
#ifndef BURBLE_MESH_LATE_GHOSTS_H
#define BURBLE_MESH_LATE_GHOSTS_H

#include "burble/mesh/ghosts.h"

/* The first plane whose ghosts are late. No column of a boundary has cells on both sides of it, so
 * the ghosts before it do not depend on the rest. */
Plane late_ghosts_first_plane(const Mesh *mesh, const Ghosts *ghosts);

static inline bool column_is_late(const BoundaryColumn *column, const Ghosts *ghosts)
{
    return !plane_is_before((Plane){column->piece, column->inside.j}, ghosts->first_late);
}

#endif
