#include "burble/base/box.h"

Box box_intersection(Box a, Box b)
{
    for (int axis = 0; axis < 3; axis++) {
        if (b.lo.at[axis] > a.lo.at[axis]) a.lo.at[axis] = b.lo.at[axis];
        if (b.hi.at[axis] < a.hi.at[axis]) a.hi.at[axis] = b.hi.at[axis];
    }
    return a;
}

Box box_nodes(Box cells)
{
    return (Box){cells.lo, index_of(cells.hi.i + 1, cells.hi.j + 1, cells.hi.k + 1)};
}

Index box_clamp(Box box, Index index)
{
    for (int axis = 0; axis < 3; axis++) {
        if (index.at[axis] >= box.hi.at[axis]) index.at[axis] = box.hi.at[axis] - 1;
        if (index.at[axis] < box.lo.at[axis]) index.at[axis] = box.lo.at[axis];
    }
    return index;
}

Transform transform_identity(void)
{
    return (Transform){.axis = {0, 1, 2}, .sign = {1, 1, 1}};
}

Transform transform_inverse(const Transform *transform)
{
    Transform inverse = transform_identity();
    for (int a = 0; a < 3; a++) {
        const int b = transform->axis[a];
        inverse.axis[b] = a;
        inverse.sign[b] = transform->sign[a];
        inverse.offset.at[a] = -transform->sign[a] * transform->offset.at[b];
    }
    return inverse;
}

Transform transform_compose(const Transform *first, const Transform *second)
{
    Transform both = {.offset = transform_index(second, first->offset)};
    for (int a = 0; a < 3; a++) {
        both.axis[a] = second->axis[first->axis[a]];
        both.sign[a] = second->sign[first->axis[a]] * first->sign[a];
    }
    return both;
}

Index transform_node(const Transform *transform, Index node)
{
    /* Node n is the low side of cell n, which a reversal turns into the high side. */
    Index out = transform_index(transform, node);
    for (int a = 0; a < 3; a++)
        out.at[transform->axis[a]] += transform->sign[a] < 0;
    return out;
}

Box transform_box(const Transform *transform, Box cells)
{
    const Index first = transform_node(transform, cells.lo);
    const Index last = transform_node(transform, cells.hi);
    Box out = {first, last};
    for (int a = 0; a < 3; a++) {
        if (transform->sign[a] > 0) continue;
        out.lo.at[transform->axis[a]] = last.at[transform->axis[a]];
        out.hi.at[transform->axis[a]] = first.at[transform->axis[a]];
    }
    return out;
}
