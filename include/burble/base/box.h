/* Boxes of structured indices, and the maps between two index spaces. Indices count from zero. */
#ifndef BURBLE_BASE_BOX_H
#define BURBLE_BASE_BOX_H

#include <stdbool.h>
#include <stdint.h>

typedef union {
    int at[3];
    struct {
        int i, j, k;
    };
} Index;

/* lo <= index < hi */
typedef struct {
    Index lo, hi;
} Box;

/* Maps cells: out[axis[a]] = sign[a] * in[a] + offset[axis[a]]. */
typedef struct {
    int axis[3];
    int sign[3];
    Index offset;
} Transform;

static inline Index index_of(int i, int j, int k)
{
    return (Index){{i, j, k}};
}

static inline Index index_moved(Index index, int axis, int steps)
{
    return index_of(index.i + (axis == 0) * steps, index.j + (axis == 1) * steps,
                    index.k + (axis == 2) * steps);
}

static inline Box box_of_size(Index size)
{
    return (Box){.hi = size};
}

static inline int box_size(Box box, int axis)
{
    return box.hi.at[axis] - box.lo.at[axis];
}

static inline bool box_is_empty(Box box)
{
    return box_size(box, 0) <= 0 || box_size(box, 1) <= 0 || box_size(box, 2) <= 0;
}

static inline int64_t box_count(Box box)
{
    if (box_is_empty(box)) return 0;
    return (int64_t)box_size(box, 0) * box_size(box, 1) * box_size(box, 2);
}

static inline bool box_contains(Box box, Index index)
{
    return index.i >= box.lo.i && index.i < box.hi.i && index.j >= box.lo.j && index.j < box.hi.j &&
           index.k >= box.lo.k && index.k < box.hi.k;
}

/* The place of an index in an array that covers the box with i running fastest. */
static inline int64_t box_offset(Box box, Index index)
{
    const int64_t row = (int64_t)(index.k - box.lo.k) * box_size(box, 1) + (index.j - box.lo.j);
    return row * box_size(box, 0) + (index.i - box.lo.i);
}

/* The index after this one, with i running fastest. */
static inline Index box_next(Box box, Index index)
{
    if (index.i + 1 < box.hi.i) return index_of(index.i + 1, index.j, index.k);
    if (index.j + 1 < box.hi.j) return index_of(box.lo.i, index.j + 1, index.k);
    return index_of(box.lo.i, box.lo.j, index.k + 1);
}

#define FOR_EACH_INDEX(index, box)                                                                 \
    for (Index index = (box).lo; box_contains(box, index); (index) = box_next(box, index))

static inline Index transform_index(const Transform *transform, Index in)
{
    Index out = transform->offset;
    for (int a = 0; a < 3; a++)
        out.at[transform->axis[a]] += transform->sign[a] * in.at[a];
    return out;
}

Box box_intersection(Box a, Box b);
/* The nodes of a box of cells. */
Box box_nodes(Box cells);
/* The index of the box that is nearest to `index`. */
Index box_clamp(Box box, Index index);

Transform transform_identity(void);
Transform transform_inverse(const Transform *transform);
/* `first`, then `second`. */
Transform transform_compose(const Transform *first, const Transform *second);
/* Maps a node, given a transform of cells. */
Index transform_node(const Transform *transform, Index node);
/* Maps a box of cells. */
Box transform_box(const Transform *transform, Box cells);

#endif
