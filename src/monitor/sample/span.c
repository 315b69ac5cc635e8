#include "burble/monitor/sample/span.h"

Status block_span(BlockSpan *span, const Grid *grid, int block, Error *error)
{
    const int axis = grid->span_axis;
    const Index one = index_of(1, 1, 1);
    Vec3 first, last;
    TRY(grid_read_nodes(grid, block, box_of_size(one), &first, error));
    for (int index = 2; index >= 0; index--) {
        const int cells = grid->blocks[block].cells.at[index];
        const Box end = {index_moved(index_of(0, 0, 0), index, cells),
                         index_moved(one, index, cells)};
        TRY(grid_read_nodes(grid, block, end, &last, error));
        Vec3 miss = vec3_sub(last, first);
        miss.at[axis] = fabs(miss.at[axis]) - grid->span;
        *span = (BlockSpan){index, first.at[axis], last.at[axis]};
        if (vec3_norm(miss) <= 1e-4 * grid->span) return STATUS_OK;
    }
    return FAILURE(error, STATUS_BAD_INPUT,
                   "has sample.span_average, which needs an extruded grid; no index of block %d "
                   "runs straight along %c over the whole span",
                   block + 1, "xyz"[axis]);
}
