/* Answers one question: what lies at an index that may be outside its block? The answer depends
 * on the grid alone, which is why the residual does not know the split. */
#ifndef BURBLE_GRID_TOPOLOGY_H
#define BURBLE_GRID_TOPOLOGY_H

#include "burble/grid/grid.h"

typedef struct Topology Topology;

/* A physical boundary between the fluid and a ghost cell, in the indices of the question. */
typedef struct {
    int patch;
    int axis, outward;
    int depth; /* 1 for the ghost that touches the boundary */
} Crossing;

typedef struct {
    int block;
    Transform to_block; /* from the indices of the question */
    Vec3 shift;         /* the sum of the periodic shifts on the way */
    int crossing_count; /* 0 for a real cell; 2 beyond an edge where boundaries meet */
    Crossing crossings[3];
} Location;

Topology *topology_create(const Grid *grid);
void topology_release(Topology *topology);

/* Follows connections from the cell that `to_block` maps `cell` to. */
Location topology_locate(const Topology *topology, int block, const Transform *to_block,
                         Index cell);

#endif
