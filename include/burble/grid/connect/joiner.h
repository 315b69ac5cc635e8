/* Finds, among some regions of the blocks' faces, those that meet node to node. */
#ifndef BURBLE_GRID_CONNECT_JOINER_H
#define BURBLE_GRID_CONNECT_JOINER_H

#include "burble/grid/connect/face_nodes.h"
#include "burble/grid/connect/facet_tree.h"

typedef struct {
    Grid *grid;
    Tolerance tolerance;
    FaceNodes *sheets;
    bool **taken; /* for each sheet, the cells that are joined already or have no area */
    int face_nodes_count;
    FacetEntry *tree;
    int64_t facet_count;
} Joiner;

/* `roundoff` is the relative error of the grid's coordinates. After a failure there is nothing to
 * release. */
Status joiner_create(Joiner *joiner, Grid *grid, Regions regions, double roundoff, Error *error);
void joiner_release(Joiner *joiner);

bool joiner_is_free(const Joiner *joiner, int sheet, Index cell);
/* Whether a free cell face, once moved by `shift`, lies on this one. */
bool joiner_has_partner(const Joiner *joiner, int sheet, Index cell, Vec3 shift);
/* Connects all of a sheet that has such partners, in as few rectangles as a greedy search finds. */
Status joiner_connect(Joiner *joiner, int sheet, Vec3 shift, Error *error);

/* Connects all the coincident faces that no patch or connection covers yet. */
Status faces_join_coincident(Grid *grid, double roundoff, Error *error);

#endif
