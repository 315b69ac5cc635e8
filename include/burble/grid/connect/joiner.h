/* Finds, among some regions of the blocks' faces, those that meet node to node. */
#ifndef BURBLE_GRID_CONNECT_JOINER_H
#define BURBLE_GRID_CONNECT_JOINER_H

#include "burble/grid/connect/face_nodes.h"
#include "burble/grid/connect/facet_tree.h"

typedef struct {
    Grid *grid;
    Tolerance tolerance;
    FaceNodes *sides; /* the regions, each of which may become one side of an interface */
    bool **taken;     /* for each side, the cells that are joined already or have no area */
    int side_count;
    FacetEntry *tree;
    int64_t facet_count;
} Joiner;

/* `roundoff` is the relative error of the grid's coordinates. After a failure there is nothing to
 * release. */
Status joiner_create(Joiner *joiner, Grid *grid, Regions regions, double roundoff, Error *error);
void joiner_release(Joiner *joiner);

bool joiner_is_free(const Joiner *joiner, int side, Index cell);
/* Whether a free cell face, once moved by `shift`, lies on this one. */
bool joiner_has_partner(const Joiner *joiner, int side, Index cell, Vec3 shift);
/* Connects the cell faces of a side that have such partners, in as few rectangles as a greedy
 * search finds. */
Status joiner_connect(Joiner *joiner, int side, Vec3 shift, Error *error);

/* Connects all the coincident faces that no patch or connection covers yet. */
Status faces_join_coincident(Grid *grid, double roundoff, Error *error);

#endif
