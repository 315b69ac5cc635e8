/* The blocks round two cylinders, and the shape of their lines near the bodies.
 *
 * Each cylinder has a ring, whose first cells along i face the other. The gap joins those two
 * sectors, with i along x. The outer block wraps all three, clockwise from the gap's lower front
 * corner. Five cells meet at each corner of the gap, and four everywhere else. */
#ifndef BURBLE_GRID_GENERATE_TANDEM_CORE_H
#define BURBLE_GRID_GENERATE_TANDEM_CORE_H

#include "burble/grid/generate/plane.h"

enum { TANDEM_FRONT, TANDEM_REAR, TANDEM_GAP, TANDEM_OUTER, TANDEM_BLOCKS };

/* The core ends at this distance from the line between the centres. */
#define TANDEM_CORE_RADIUS 1.1

/* Numbers of cells. */
typedef struct {
    int round, ring;   /* round a ring, and from its wall to its edge */
    int along, across; /* the gap */
    int outer;         /* the outer block's rows */
} TandemCells;

/* A smooth grid of nearly square cells, not clustered at the walls, from which a grid of any
 * fineness is interpolated. Its lines meet the walls and its edge at right angles. */
typedef struct {
    double separation;
    TandemCells cells;
    Plane planes[TANDEM_BLOCKS];
} TandemCore;

TandemCore tandem_core_create(double separation);
void tandem_core_release(TandemCore *core);

/* The point of a block that lies at row `v` of the core, and along i where node `i` lies in a grid
 * with these cells. */
Vec2 tandem_core_point(const TandemCore *core, int block, TandemCells cells, double i, double v);

/* The nodes of a block, without storage. */
Plane tandem_block_size(TandemCells cells, int block);
/* Makes the copies of each node that blocks share equal to the last bit. */
void tandem_share_nodes(const Plane *planes);

#endif
