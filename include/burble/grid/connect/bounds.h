/* The extent in space of some of a grid's nodes. */
#ifndef BURBLE_GRID_CONNECT_BOUNDS_H
#define BURBLE_GRID_CONNECT_BOUNDS_H

#include "burble/grid/grid.h"

typedef struct {
    Vec3 lo, hi;
} Bounds;

static inline Bounds bounds_empty(void)
{
    return (Bounds){vec3(INFINITY, INFINITY, INFINITY), vec3(-INFINITY, -INFINITY, -INFINITY)};
}

static inline double bounds_extent(Bounds bounds, int axis)
{
    return bounds.hi.at[axis] - bounds.lo.at[axis];
}

/* Widens the bounds to hold a box of nodes that is one node thick. */
Status bounds_include(Bounds *bounds, const NodeSource *source, int block, Box nodes, Error *error);

#endif
