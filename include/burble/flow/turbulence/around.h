/* Fields in which a cell's neighbours can be read, across interfaces and ranks. */
#ifndef BURBLE_FLOW_TURBULENCE_AROUND_H
#define BURBLE_FLOW_TURBULENCE_AROUND_H

#include "burble/mesh/mesh.h"

enum { AROUND_DISTANCE }; /* the first variable */

/* Collective. One field for each piece's window, with the wall distance filled in. */
Field *around_create(const Mesh *mesh, int variables);
/* Collective. Fills the first ghost layer. Beyond a boundary, each cell is its own neighbour. */
void around_share(const Mesh *mesh, const Field *around);

#endif
