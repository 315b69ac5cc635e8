/* Recursive bisection. A group of boxes is put in order along its connections and divided, with
 * its ranks, between two boxes or through one, until it has one rank or one box. Any run of ranks
 * thus holds a compact region, and there are fewer parts than blocks and ranks together. */
#include "burble/mesh/split.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/mesh/line_axes.h"
#include "burble/mesh/split_box.h"

/* The imbalance that is worth as much as keeping a block's lines whole. */
static const double LINE_CUT_COST = 0.05;
/* Settles ties in favour of equal halves, which keep the recursion shallow. */
static const double LOPSIDED_COST = 1e-3;

enum { ABSENT = -1 };
/* The fewest planes worth cutting off a block to top up a rank. */
enum { SLIVER = 4 };

typedef struct {
    const Grid *grid;
    BlockLinks links;
    int *place; /* of each block in the group at hand; otherwise ABSENT */
    Split split;
} Planner;

/* Boxes, each of another block, and the ranks that are to share them. */
typedef struct {
    Part *boxes;
    int count;
    int first_rank, ranks;
} Group;

/* The first half gets `ranks` ranks, the boxes before `box`, and that one's `planes` planes along
 * `axis`. */
typedef struct {
    int ranks, box, axis, planes;
    double cost;
} Division;

static double cells_of(const Part *part)
{
    return (double)box_count(part->cells);
}

static void mark_places(Planner *planner, Group group, bool present)
{
    for (int box = 0; box < group.count; box++)
        planner->place[group.boxes[box].block] = present ? box : ABSENT;
}

/* Reorders the boxes breadth first from the last, which ends as the last again. Boxes that it
 * does not lead to follow in the same way. */
static void order_from_last(Planner *planner, Group group)
{
    Part *queue = NEW(Part, group.count);
    int queued = 0, seed = group.count - 1;
    mark_places(planner, group, true);
    for (int at = 0; at < group.count; at++) {
        if (at == queued) {
            while (planner->place[group.boxes[seed].block] == ABSENT)
                seed--;
            queue[queued++] = group.boxes[seed];
            planner->place[group.boxes[seed].block] = ABSENT;
        }
        const BlockLinks *links = &planner->links;
        for (int link = links->first[queue[at].block]; link >= 0; link = links->next[link]) {
            int *place = &planner->place[planner->grid->connections[link].donor];
            if (*place != ABSENT) queue[queued++] = group.boxes[*place];
            *place = ABSENT;
        }
    }
    for (int at = 0; at < group.count; at++)
        group.boxes[group.count - 1 - at] = queue[at];
    free(queue);
}

static void reverse(Group group)
{
    for (int low = 0, high = group.count - 1; low < high; low++, high--) {
        const Part box = group.boxes[low];
        group.boxes[low] = group.boxes[high];
        group.boxes[high] = box;
    }
}

/* From one end of the group to the other: the first search finds an end to start the second at. */
static void order_lengthwise(Planner *planner, Group group)
{
    order_from_last(planner, group);
    reverse(group);
    order_from_last(planner, group);
    reverse(group);
}

/* Keeps the division if it is the best so far. It gives the first half `share` of the cells. */
static void consider(Division *best, Division division, double share, int ranks)
{
    if (division.ranks < 1 || division.ranks >= ranks) return;
    const double fair = (double)division.ranks / ranks;
    division.cost += fmax(share / fair, (1 - share) / (1 - fair));
    division.cost += LOPSIDED_COST * fabs(fair - 0.5);
    if (division.cost < best->cost) *best = division;
}

static bool may_cut(const Part *box, int axis, int thinnest)
{
    if (box_size(box->cells, axis) < 2 * SLIVER) return false;
    return axis != box->line_axis || (box_size(box->cells, (axis + 1) % 3) < 2 * thinnest &&
                                      box_size(box->cells, (axis + 2) % 3) < 2 * thinnest);
}

/* Tries the cuts of one box that suit a first half with a third to two thirds of the ranks.
 * `before` is the number of cells ahead of the box, and `total` the group's. */
static void consider_cuts(Division *best, Group group, int box, double before, double total,
                          int thinnest)
{
    const Part *part = &group.boxes[box];
    const double cells_a_rank = total / group.ranks;
    const int min_ranks = (int)ceil(fmax(before / cells_a_rank, group.ranks / 3.0));
    const int max_ranks =
        (int)fmin((before + cells_of(part)) / cells_a_rank, 2.0 * group.ranks / 3);
    for (int axis = 0; axis < 3; axis++) {
        if (!may_cut(part, axis, thinnest)) continue;
        const int length = box_size(part->cells, axis);
        const double area = cells_of(part) / length;
        const double cost =
            2 * GHOST_FACE_COST * area / total + (axis == part->line_axis ? LINE_CUT_COST : 0);
        for (int ranks = min_ranks; ranks <= max_ranks; ranks++) {
            const double exact = (ranks * cells_a_rank - before) / area;
            const int planes = (int)fmax(SLIVER, fmin(round(exact), length - SLIVER));
            consider(best, (Division){ranks, box, axis, planes, cost},
                     (before + planes * area) / total, group.ranks);
        }
    }
}

static Division best_division(Group group, int thinnest)
{
    double total = 0, before = 0;
    for (int box = 0; box < group.count; box++)
        total += cells_of(&group.boxes[box]);
    Division best = {.cost = INFINITY};
    for (int box = 0; box < group.count; box++) {
        const double share = before / total;
        for (int extra = 0; box > 0 && extra < 2; extra++)
            consider(&best, (Division){.ranks = (int)(share * group.ranks) + extra, .box = box},
                     share, group.ranks);
        consider_cuts(&best, group, box, before, total, thinnest);
        before += cells_of(&group.boxes[box]);
    }
    return best;
}

/* Whether the first half's boxes touch the box to be cut nearer its high end than the second's. */
static bool first_half_is_high(Planner *planner, Group group, Division division)
{
    const Part *cut = &group.boxes[division.box];
    const BlockLinks *links = &planner->links;
    const int axis = division.axis;
    double pull = 0;
    mark_places(planner, group, true);
    for (int link = links->first[cut->block]; link >= 0; link = links->next[link]) {
        const Connection *connection = &planner->grid->connections[link];
        const int place = planner->place[connection->donor];
        if (place == ABSENT || place == division.box) continue;
        const Box face = box_intersection(connection->region.cells, cut->cells);
        const double offset = (double)(face.lo.at[axis] - cut->cells.lo.at[axis]) +
                              (face.hi.at[axis] - cut->cells.hi.at[axis]);
        pull += (place < division.box ? offset : -offset) * (double)box_count(face);
    }
    mark_places(planner, group, false);
    return pull > 0;
}

static void cut_box(Box *first, Box *second, Division division, bool first_is_high)
{
    const int axis = division.axis;
    if (first_is_high)
        first->lo.at[axis] = second->hi.at[axis] = first->hi.at[axis] - division.planes;
    else
        first->hi.at[axis] = second->lo.at[axis] = first->lo.at[axis] + division.planes;
}

static void share_out(Planner *planner, Group group);

static void bisect(Planner *planner, Group group)
{
    order_lengthwise(planner, group);
    const Division division = best_division(group, thinnest_part(planner->grid->flat));
    const bool is_cut = division.planes > 0;
    const Group first = {group.boxes, division.box + is_cut, group.first_rank, division.ranks};
    const int rest = group.count - division.box;
    const Group second = {NEW(Part, rest), rest, group.first_rank + division.ranks,
                          group.ranks - division.ranks};
    memcpy(second.boxes, group.boxes + division.box, (size_t)rest * sizeof(Part));
    if (is_cut)
        cut_box(&first.boxes[division.box].cells, &second.boxes->cells, division,
                first_half_is_high(planner, group, division));
    share_out(planner, first);
    share_out(planner, second);
    free(second.boxes);
}

static void share_out(Planner *planner, Group group)
{
    if (group.count > 1 && group.ranks > 1) {
        bisect(planner, group);
        return;
    }
    for (int box = 0; box < group.count; box++) {
        group.boxes[box].rank = group.first_rank;
        split_box(&planner->split, group.boxes[box], group.ranks, planner->grid->flat);
    }
}

static int compare_parts(const void *first, const void *second)
{
    const Part *a = first, *b = second;
    return a->block != b->block ? a->block - b->block : a->rank - b->rank;
}

Split split_create(const Grid *grid, int ranks)
{
    const int blocks = grid->block_count;
    Planner planner = {grid, block_links_create(grid), NEW(int, blocks), {.ranks = ranks}};
    const Group all = {NEW(Part, blocks), blocks, 0, ranks};
    int *line_axes = line_axes_choose(grid, &planner.links);
    for (int block = 0; block < blocks; block++)
        all.boxes[block] =
            (Part){block, box_of_size(grid->blocks[block].cells), 0, line_axes[block]};
    mark_places(&planner, all, false);
    share_out(&planner, all);
    if (planner.split.parts)
        qsort(planner.split.parts, (size_t)planner.split.part_count, sizeof(Part), compare_parts);
    free(line_axes);
    free(all.boxes);
    free(planner.place);
    block_links_release(&planner.links);
    return planner.split;
}

void split_release(Split *split)
{
    free(split->parts);
    *split = (Split){0};
}

double split_imbalance(const Split *split)
{
    double *cells = NEW(double, split->ranks), total = 0, largest = 0;
    for (int at = 0; at < split->part_count; at++) {
        const Part *part = &split->parts[at];
        cells[part->rank] += cells_of(part);
        total += cells_of(part);
        largest = fmax(largest, cells[part->rank]);
    }
    free(cells);
    return total > 0 ? largest * split->ranks / total : 1;
}
