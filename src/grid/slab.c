#include "burble/grid/slab.h"

#include <stdlib.h>

#include "burble/base/memory.h"

enum { SLAB_CELLS = 1 << 18, THINNEST = 8 };

/* Whole rows, since files store those together, and enough of them that the nodes which two slabs
 * share are a small part. */
static Index slab_size(Box cells)
{
    const int length = box_size(cells, 0);
    const int rows = SLAB_CELLS / THINNEST / length;
    const int64_t planes = SLAB_CELLS / ((int64_t)length * box_size(cells, 1));
    return index_of(length, rows > THINNEST ? rows : THINNEST,
                    planes > THINNEST ? (int)planes : THINNEST);
}

static Status visit_slab(const Grid *grid, int block, Box cells, SlabVisitor *visit, void *context,
                         Error *error)
{
    const Box with_next =
        box_intersection(box_nodes(cells), box_of_size(grid->blocks[block].cells));
    const Box nodes = box_nodes(with_next);
    Vec3 *points = NEW(Vec3, box_count(nodes));
    const Status status = grid_read_nodes(grid, block, nodes, points, error);
    if (status == STATUS_OK) visit(&(Slab){block, cells, nodes, points}, context);
    free(points);
    return status;
}

Status grid_visit_slabs(const Grid *grid, int block, Box cells, SlabVisitor *visit, void *context,
                        Error *error)
{
    if (box_is_empty(cells)) return STATUS_OK;
    const Index size = slab_size(cells);
    for (int k = cells.lo.k; k < cells.hi.k; k += size.k) {
        for (int j = cells.lo.j; j < cells.hi.j; j += size.j) {
            const Box slab = {index_of(cells.lo.i, j, k),
                              index_of(cells.hi.i, j + size.j, k + size.k)};
            TRY(visit_slab(grid, block, box_intersection(slab, cells), visit, context, error));
        }
    }
    return STATUS_OK;
}

Hexahedron slab_cell(const Slab *slab, Index cell)
{
    Hexahedron hexahedron;
    for (int n = 0; n < 8; n++) {
        const Index node = index_of(cell.i + (n & 1), cell.j + (n >> 1 & 1), cell.k + (n >> 2));
        hexahedron.corners[n] = slab->points[box_offset(slab->nodes, node)];
    }
    return hexahedron;
}

void slab_visit_runs(const Slab *slab, RunVisitor *visit, void *context)
{
    enum { RUN = 16 };
    const Index lo = slab->cells.lo;
    const Box rows = {lo, index_of(lo.i + 1, slab->cells.hi.j, slab->cells.hi.k)};
    FOR_EACH_INDEX (row, rows) {
        for (int i = lo.i; i < slab->cells.hi.i; i += RUN) {
            const Box run = {index_of(i, row.j, row.k), index_of(i + RUN, row.j + 1, row.k + 1)};
            visit(slab, box_intersection(run, slab->cells), context);
        }
    }
}
