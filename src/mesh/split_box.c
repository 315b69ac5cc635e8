/* A box is cut into slabs, and each slab across into one part for each of its ranks. Slabs may
 * differ in their ranks, so a prime number of them is shared as well as any other. */
#include "burble/mesh/split_box.h"

#include "burble/base/memory.h"

/* Cuts across the streamwise direction slow the Gauss-Seidel sweeps more than others do. */
static const double STREAMWISE_CUT_WEIGHT = 1.2;

/* A part, with the ranks that share it from part.rank on. */
typedef struct {
    Part part;
    int ranks;
} Share;

typedef struct {
    int axis, count;
} Slicing;

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

/* value * numerator / denominator, rounded */
static int scaled(int value, int numerator, int denominator)
{
    return (int)lround((double)value * numerator / denominator);
}

/* The slices have about equal ranks, and cells in proportion. Each has some of both. */
static Share slice(Share whole, Slicing slicing, int number)
{
    const int length = box_size(whole.part.cells, slicing.axis);
    int planes[2], ranks[2];
    for (int end = 0; end < 2; end++) {
        /* Whichever is the finer, planes or ranks, makes up for the rounding of the other. */
        const int coarser = smaller(length, whole.ranks);
        const int edge = scaled(coarser, number + end, slicing.count);
        planes[end] = scaled(length, edge, coarser);
        ranks[end] = scaled(whole.ranks, edge, coarser);
    }
    Share share = {whole.part, ranks[1] - ranks[0]};
    share.part.rank += ranks[0];
    share.part.cells.lo.at[slicing.axis] += planes[0];
    share.part.cells.hi.at[slicing.axis] = whole.part.cells.lo.at[slicing.axis] + planes[1];
    return share;
}

static Slicing slicing_of(Share share, int axis, int count)
{
    return (Slicing){axis, smaller(count, smaller(share.ranks, box_size(share.part.cells, axis)))};
}

static int third_axis(int first, int second)
{
    return 3 - first - second;
}

/* The work on one layer of the most expensive part. The longer side is taken for the streamwise
 * one. */
static double slabs_cost(Share layer, Slicing slabs)
{
    const int across = third_axis(layer.part.line_axis, slabs.axis);
    const int length = box_size(layer.part.cells, across);
    const bool slabs_follow_stream = length > box_size(layer.part.cells, slabs.axis);
    double max_cost = 0;
    for (int number = 0; number < slabs.count; number++) {
        const Share slab = slice(layer, slabs, number);
        const double width = box_size(slab.part.cells, slabs.axis);
        const double depth = ceil((double)length / slab.ranks);
        const double sides = slabs_follow_stream ? STREAMWISE_CUT_WEIGHT * width + depth
                                                 : width + STREAMWISE_CUT_WEIGHT * depth;
        max_cost = fmax(max_cost, width * depth + 2 * GHOST_FACE_COST * sides);
    }
    return max_cost;
}

static Slicing cheapest_slabs(Share layer)
{
    Slicing best = {(layer.part.line_axis + 1) % 3, 1};
    double lowest = INFINITY;
    for (int axis = 0; axis < 3; axis++) {
        if (axis == layer.part.line_axis) continue;
        /* Far more slabs than this are better made as a few along the other axis. */
        const int max_slabs = slicing_of(layer, axis, (int)(4 * sqrt(layer.ranks))).count;
        for (Slicing slabs = {axis, 1}; slabs.count <= max_slabs; slabs.count++) {
            const double cost = slabs_cost(layer, slabs);
            if (cost < lowest) best = slabs;
            lowest = fmin(lowest, cost);
        }
    }
    return best;
}

/* Ranks are numbered in serpentine order, so that each slab starts beside the end of the one
 * before. */
static void split_layer(Split *split, Share layer)
{
    const Slicing slabs = cheapest_slabs(layer);
    for (int number = 0; number < slabs.count; number++) {
        Share slab = slice(layer, slabs, number);
        const Slicing parts =
            slicing_of(slab, third_axis(layer.part.line_axis, slabs.axis), slab.ranks);
        slab.ranks = parts.count;
        for (int at = 0; at < parts.count; at++) {
            Part part = slice(slab, parts, number % 2 ? parts.count - 1 - at : at).part;
            part.rank = slab.part.rank + at;
            APPEND(split->parts, split->part_count, part);
        }
    }
}

/* The fewest cuts of the lines that keep the parts wide enough, or as wide as they are tall. */
static Slicing fewest_layers(Share whole, bool flat)
{
    const int axis = whole.part.line_axis, dims = flat ? 2 : 3;
    const double height = box_size(whole.part.cells, axis);
    const double cells_a_rank = (double)box_count(whole.part.cells) / whole.ranks;
    const double for_width = ceil(pow(thinnest_part(flat), dims - 1) * height / cells_a_rank);
    const double for_cubes = round(height / pow(cells_a_rank, 1.0 / dims));
    return slicing_of(whole, axis, (int)fmax(1, fmin(fmin(for_width, for_cubes), height)));
}

void split_box(Split *split, Part whole, int ranks, bool flat)
{
    const int64_t cells = box_count(whole.cells);
    const Share share = {whole, cells < ranks ? (int)cells : ranks};
    const Slicing layers = fewest_layers(share, flat);
    for (int number = 0; number < layers.count; number++)
        split_layer(split, slice(share, layers, number));
}
