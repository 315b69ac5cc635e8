/* The boundaries and interfaces that a file states, checked before they join the grid. */
#ifndef BURBLE_GRID_IMPORT_STATED_H
#define BURBLE_GRID_IMPORT_STATED_H

#include "burble/grid/connect/cover.h"

/* Opposite corners, in either order and counted from 1, in the indices of the stating file. */
typedef struct {
    int block;
    Index size; /* the block's nodes, as that file counts them */
    Index first, last;
} NodeRange;

/* What is needed to state things about a grid. */
typedef struct {
    Grid *grid;
    Cover *cover; /* of that grid */
    double roundoff;
    const Log *log;
} Statements;

/* Whether a file's count of nodes fits a block. A 2D block may be given a span of two nodes. */
bool stated_size_fits(const Grid *grid, int block, Index size);
/* Whether a range is only an edge or a corner of its block. */
bool stated_range_is_edge(NodeRange range);

/* Takes all of `patch` but its region. State every patch before the first interface. */
Status stated_patch(const Statements *statements, NodeRange range, Patch patch, Error *error);
/* The orientation and any period come from the coordinates, which must agree node for node. */
Status stated_interface(const Statements *statements, NodeRange range, NodeRange donor,
                        bool is_periodic, Error *error);

#endif
