/* The corners of every cell and ghost cell of the pieces, in the solver's frame. Ghosts across a
 * connection have the neighbour's true shape; those beyond a boundary are mirror images. */
#ifndef BURBLE_MESH_CORNERS_H
#define BURBLE_MESH_CORNERS_H

#include "burble/grid/hexahedron.h"
#include "burble/mesh/mesh.h"

/* Collective. Makes a field for each piece, to be released with mesh_release_fields, and measures
 * and sorts the boundary columns on the way. */
Status corners_create(const Mesh *mesh, Field **corners, Error *error);

Hexahedron corners_of(const Field *corners, Index cell);

#endif
