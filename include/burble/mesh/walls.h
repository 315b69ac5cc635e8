#ifndef BURBLE_MESH_WALLS_H
#define BURBLE_MESH_WALLS_H

#include "burble/mesh/mesh.h"

/* Fills the mesh's wall faces, once its metrics are known. */
void walls_list_faces(Mesh *mesh, const Field *corners);

#endif
