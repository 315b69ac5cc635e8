#include "burble/io/slab.h"

enum { SLAB_POINTS = 1 << 17 };

static int layers_within_limit(int64_t layer)
{
    return layer < SLAB_POINTS ? (int)(SLAB_POINTS / layer) : 1;
}

static Index slab_size(Box box)
{
    const int row = box_size(box, 0);
    return index_of(row, layers_within_limit(row),
                    layers_within_limit((int64_t)row * box_size(box, 1)));
}

static int slabs_along(Box box, int axis)
{
    return (box_size(box, axis) - 1) / slab_size(box).at[axis] + 1;
}

int64_t slab_count(Box box)
{
    return (int64_t)slabs_along(box, 1) * slabs_along(box, 2);
}

Box slab_at(Box box, int64_t slab)
{
    const Index size = slab_size(box);
    const Index lo = index_of(box.lo.i, box.lo.j + (int)(slab % slabs_along(box, 1)) * size.j,
                              box.lo.k + (int)(slab / slabs_along(box, 1)) * size.k);
    return box_intersection(box, (Box){lo, index_of(box.hi.i, lo.j + size.j, lo.k + size.k)});
}
