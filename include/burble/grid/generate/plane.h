/* The nodes of one block in the x-y plane. j runs to the left of i, so with k along z the block is
 * right-handed, and i runs clockwise round a body. */
#ifndef BURBLE_GRID_GENERATE_PLANE_H
#define BURBLE_GRID_GENERATE_PLANE_H

#include <stdbool.h>
#include <stddef.h>

#include "burble/grid/generate/vec2.h"

typedef struct {
    int ni, nj;
    Vec2 *nodes;
} Plane;

static inline Vec2 *plane_row(const Plane *plane, int j)
{
    return plane->nodes + (ptrdiff_t)j * plane->ni;
}

/* Node (i, j) goes to (x[i], y[j]). */
void plane_fill_rectangle(Plane *plane, const double *x, const double *y);

/* If row 0 is its own mirror image in y = 0 to round-off, makes every row so exactly. */
void plane_keep_symmetry(Plane *plane);

/* Finds a corner of a cell that is folded or has no area. */
bool plane_find_fold(const Plane *plane, Vec2 *position);

#endif
