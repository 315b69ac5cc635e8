/* Grids from formulas: a box of cells, bent by a function and cut into blocks. */
#ifndef BURBLE_TESTS_LATTICE_H
#define BURBLE_TESTS_LATTICE_H

#include "burble/base/random.h"
#include "burble/grid/grid.h"

enum { LATTICE_MAX_BLOCKS = 16 };

typedef struct {
    Index cells;              /* one cell along k makes the grid flat */
    Vec3 (*shape)(Vec3 unit); /* from the unit cube to space; null leaves it as it is */
    BoundaryKind sides[6];    /* by Face */
    BoundaryValues values[6];
    int symmetric_cells; /* along i: the start of the side jmin, which is a plane of symmetry */
} Lattice;

#define SIDES(i, j, k)                                                                             \
    {                                                                                              \
        BOUNDARY_##i, BOUNDARY_##i, BOUNDARY_##j, BOUNDARY_##j, BOUNDARY_##k, BOUNDARY_##k         \
    }

/* One block. */
Grid lattice_grid(const Lattice *lattice);
/* A block for each box of cells, with its indices permuted and reversed at random. */
Grid lattice_blocks(const Lattice *lattice, const Box *boxes, int count, Random *random);
/* Likewise after cutting at random, so that blocks share parts of faces and some are very thin. */
Grid lattice_shattered(const Lattice *lattice, int count, Random *random);

/* A shape in which no face is plane and no two lines are parallel. It repeats with period 1. */
Vec3 lattice_twisted(Vec3 unit);

/* Any of the 48 orders and directions of the indices. */
Transform random_orientation(Random *random);

#endif
