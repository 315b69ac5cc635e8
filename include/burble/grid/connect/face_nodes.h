/* The coordinates on a region of a block's face, and the test of whether two cell faces meet. */
#ifndef BURBLE_GRID_CONNECT_FACE_NODES_H
#define BURBLE_GRID_CONNECT_FACE_NODES_H

#include "burble/grid/connect/cover.h"

/* The nodes of the region's one layer of cells. */
typedef struct {
    FaceRegion region;
    Vec3 *nodes;
} FaceNodes;

/* One cell's face in such a region. */
typedef struct {
    Vec3 center;
    Vec3 edges[3]; /* the cell's mean edges: two along the face, then the one into the block */
} Facet;

/* Two nodes are one if they are within `fraction` of the cell's size along each of its three
 * edges, after allowing for the relative error `roundoff` of each stored coordinate. */
typedef struct {
    double fraction, roundoff;
} Tolerance;

enum { ORIENTATION_COUNT = 8 };

/* Fails if the nodes of these regions would not fit in memory with `extra` bytes a facet. */
Status face_nodes_require_memory(const FaceRegion *regions, int count, size_t extra, Error *error);
/* After a failure there is nothing to release. */
Status face_nodes_read(FaceNodes *side, const Grid *grid, FaceRegion region, Error *error);
void face_nodes_release(FaceNodes *side);

Facet face_nodes_facet(const FaceNodes *side, Index cell);
/* The area vector that points into the block. */
Vec3 facet_inward_area(const Facet *facet);
/* How far from the facet's centre, along each axis, a matching centre can lie. */
Vec3 facet_search_distance(const Facet *facet, Vec3 shift, Tolerance tolerance);

/* The transform that puts `donor_cell` just beyond `cell`, in one of the eight ways. */
Transform face_nodes_transform(const FaceNodes *side, Index cell, const FaceNodes *donor,
                               Index donor_cell, int orientation);
Index face_nodes_donor_cell(const FaceNodes *side, Index cell, const Transform *to_donor);
/* The shift that takes the donor's node to the first node of this cell's face. Components that are
 * only round-off are zero. */
Vec3 face_nodes_shift(const FaceNodes *side, Index cell, const FaceNodes *donor,
                      const Transform *to_donor, double roundoff);
/* The largest distance between the four pairs of nodes that `link` joins at this cell, or infinity
 * if a pair is out of tolerance or the donor's cell is outside its region. */
double face_nodes_mismatch(const FaceNodes *side, Index cell, const FaceNodes *donor,
                           const Connection *link, Tolerance tolerance);

#endif
