#include "burble/grid/connect/facet_tree.h"

static int widest_axis(const FacetEntry *entries, int64_t count)
{
    Bounds bounds = bounds_empty();
    for (int64_t n = 0; n < count; n++)
        for (int axis = 0; axis < 3; axis++) {
            const double value = entries[n].center.at[axis];
            if (value < bounds.lo.at[axis]) bounds.lo.at[axis] = value;
            if (value > bounds.hi.at[axis]) bounds.hi.at[axis] = value;
        }
    const int wider = bounds_extent(bounds, 1) > bounds_extent(bounds, 0);
    return bounds_extent(bounds, 2) > bounds_extent(bounds, wider) ? 2 : wider;
}

/* Hoare's selection: the median moves to the middle, with nothing larger before it. */
static void select_median(FacetEntry *entries, int64_t count, int axis)
{
    const int64_t middle = count / 2;
    for (int64_t first = 0, last = count - 1; first < last;) {
        const double pivot = entries[middle].center.at[axis];
        int64_t low = first, high = last;
        while (low <= high) {
            while (entries[low].center.at[axis] < pivot)
                low++;
            while (entries[high].center.at[axis] > pivot)
                high--;
            if (low > high) break;
            const FacetEntry moved = entries[low];
            entries[low++] = entries[high];
            entries[high--] = moved;
        }
        if (high < middle) first = low;
        if (middle < low) last = high;
    }
}

void facet_tree_build(FacetEntry *entries, int64_t count)
{
    if (count < 2) return;
    const int64_t middle = count / 2;
    const int axis = widest_axis(entries, count);
    select_median(entries, count, axis);
    entries[middle].split_axis = axis;
    facet_tree_build(entries, middle);
    facet_tree_build(entries + middle + 1, count - middle - 1);
}

static bool bounds_contain(const Bounds *bounds, Vec3 point)
{
    for (int axis = 0; axis < 3; axis++)
        if (point.at[axis] < bounds->lo.at[axis] || point.at[axis] > bounds->hi.at[axis])
            return false;
    return true;
}

void facet_tree_search(const FacetEntry *entries, int64_t count, const Bounds *bounds,
                       FacetVisitor *visit, void *state)
{
    if (count == 0) return;
    const int64_t middle = count / 2;
    const FacetEntry *entry = &entries[middle];
    const int axis = entry->split_axis;
    if (bounds_contain(bounds, entry->center)) visit(state, entry);
    if (bounds->lo.at[axis] <= entry->center.at[axis])
        facet_tree_search(entries, middle, bounds, visit, state);
    if (bounds->hi.at[axis] >= entry->center.at[axis])
        facet_tree_search(entry + 1, count - middle - 1, bounds, visit, state);
}
