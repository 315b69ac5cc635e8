/* The volume that each face sweeps per radian of rotation, for the grid speed of a pitching grid.
 */
#ifndef BURBLE_MESH_FACE_MOMENTS_H
#define BURBLE_MESH_FACE_MOMENTS_H

#include "burble/mesh/mesh.h"

/* In the solver's frame. */
typedef struct {
    Vec3 point, direction;
} Pivot;

/* Its direction is that of a nose-up rotation. */
Pivot pivot_of(const Mesh *mesh, const Case *settings);

/* Makes each piece's face_moments. */
void face_moments_measure(Mesh *mesh, const Field *corners, Pivot pivot);

#endif
