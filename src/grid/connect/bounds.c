#include "burble/grid/connect/bounds.h"

#include <stdlib.h>

#include "burble/base/memory.h"

enum { NODES_AT_ONCE = 1 << 20 };

static Status include_strip(Bounds *bounds, const NodeSource *source, int block, Box nodes,
                            Error *error)
{
    const int64_t count = box_count(nodes);
    Vec3 *points = NEW(Vec3, count);
    const Status status = source->read(source->state, block, nodes, points, error);
    for (int64_t n = 0; n < count; n++)
        for (int axis = 0; axis < 3; axis++) {
            bounds->lo.at[axis] = fmin(bounds->lo.at[axis], points[n].at[axis]);
            bounds->hi.at[axis] = fmax(bounds->hi.at[axis], points[n].at[axis]);
        }
    free(points);
    return status;
}

Status bounds_include(Bounds *bounds, const NodeSource *source, int block, Box nodes, Error *error)
{
    const int slowest = box_size(nodes, 2) > 1 ? 2 : 1;
    const int rows = 1 + (int)((double)NODES_AT_ONCE * box_size(nodes, slowest) /
                               fmax(1, (double)box_count(nodes)));
    for (Box rest = nodes; !box_is_empty(rest); rest.lo.at[slowest] += rows) {
        Box strip = rest;
        if (box_size(rest, slowest) > rows) strip.hi.at[slowest] = rest.lo.at[slowest] + rows;
        TRY(include_strip(bounds, source, block, strip, error));
    }
    return STATUS_OK;
}
