/* Interpolation from a cell and its nearest neighbours, linear in the distance along each grid
 * line. Done along the lines, it follows a curved wall however thin the cells are. */
#ifndef BURBLE_MONITOR_SAMPLE_STENCIL_H
#define BURBLE_MONITOR_SAMPLE_STENCIL_H

#include "burble/grid/topology.h"
#include "burble/monitor/primitives.h"
#include "burble/monitor/sample/lattice.h"

typedef struct {
    int piece;
    Index cell;         /* in the piece's indices, as are the rest */
    Index toward;       /* the neighbour's side along each: -1 or 1 */
    Vec3 weight;        /* of those neighbours */
    unsigned wall_axes; /* bit a is set if that neighbour is the ghost of a no-slip wall */
    Vec3 position;      /* in the solver's frame */
} PointStencil;

/* The site must be in one of this rank's pieces. */
PointStencil stencil_create(const Flow *flow, const Topology *topology, const LatticeSite *site);
/* The ghost cells must be up to date. */
void stencil_apply(const PointStencil *stencil, const Flow *flow, double values[PRIMITIVES]);

#endif
