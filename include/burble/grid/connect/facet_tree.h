/* A k-d tree of the centres of cell faces, held as a sorted array. */
#ifndef BURBLE_GRID_CONNECT_FACET_TREE_H
#define BURBLE_GRID_CONNECT_FACET_TREE_H

#include "burble/grid/connect/bounds.h"

typedef struct {
    Vec3 center;
    Index cell;
    int side;
    int split_axis; /* set by facet_tree_build */
} FacetEntry;

typedef void FacetVisitor(void *state, const FacetEntry *entry);

void facet_tree_build(FacetEntry *entries, int64_t count);
/* Visits each entry whose centre lies within the bounds. */
void facet_tree_search(const FacetEntry *entries, int64_t count, const Bounds *bounds,
                       FacetVisitor *visit, void *state);

#endif
