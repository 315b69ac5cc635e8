/* The geometry of a boundary's faces, before there is a mesh. */
#ifndef BURBLE_GRID_BOUNDARY_FACES_H
#define BURBLE_GRID_BOUNDARY_FACES_H

#include "burble/grid/grid.h"

typedef struct {
    Index cell;
    Vec3 area;    /* out of the fluid */
    double share; /* its area over that of the cell's opposite face */
} RegionFace;

typedef void FaceVisitor(void *context, const RegionFace *face);

Status region_visit_faces(const Grid *grid, FaceRegion region, FaceVisitor *visit, void *context,
                          Error *error);

#endif
