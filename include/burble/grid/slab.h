/* Walks over a block's cells with only a bounded share of its nodes in memory. */
#ifndef BURBLE_GRID_SLAB_H
#define BURBLE_GRID_SLAB_H

#include "burble/grid/grid.h"
#include "burble/grid/hexahedron.h"

typedef struct {
    int block;
    Box cells;
    Box nodes; /* of those cells and, inside the block, of the next cell along each index */
    const Vec3 *points;
} Slab;

typedef void SlabVisitor(const Slab *slab, void *context);

/* Visits slabs that tile `cells`. */
Status grid_visit_slabs(const Grid *grid, int block, Box cells, SlabVisitor *visit, void *context,
                        Error *error);

typedef void RunVisitor(const Slab *slab, Box cells, void *context);

/* Visits short runs of cells along i that tile the slab. A search can rule most out by their
 * bounds. */
void slab_visit_runs(const Slab *slab, RunVisitor *visit, void *context);

Hexahedron slab_cell(const Slab *slab, Index cell);

#endif
