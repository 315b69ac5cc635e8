/* The exact distance from a point to a surface of quadrilaterals, by a tree search. */
#ifndef BURBLE_MESH_WALL_TREE_H
#define BURBLE_MESH_WALL_TREE_H

#include <stddef.h>

#include "burble/base/vec3.h"

typedef struct {
    Vec3 corners[4]; /* in order around the face */
} Quad;

typedef struct WallTree WallTree;

/* `periods` are the grid's periodic translations; they may repeat, with either sign. */
WallTree *wall_tree_create(const Quad *faces, size_t face_count, const Vec3 *periods,
                           int period_count);
void wall_tree_release(WallTree *tree);

/* The distance to the nearest face or periodic image; infinite if there is no face. `hint` starts
 * at zero and carries the last nearest face, which speeds up the search for a point nearby. */
double wall_tree_distance(const WallTree *tree, Vec3 point, size_t *hint);

#endif
