/* Predicts, without building the mesh, which pieces will store one k-plane of metrics for all. */
#ifndef BURBLE_MESH_SHARED_PLANES_H
#define BURBLE_MESH_SHARED_PLANES_H

#include "burble/mesh/split.h"

enum { ALL_RANKS = -1 };

/* A new array: for each part of `rank`, the k-planes that share their metrics, which is all or 1;
 * 0 for the other parts. It reads the nodes of a grid file. */
int *shared_planes_predict(const Grid *grid, const Split *split, int rank);

#endif
