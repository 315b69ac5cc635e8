/* Metrics of fourth order, where the grid is smooth.
 *
 * A flux of high order takes a cell's values as those at its centre, on a smooth map through all
 * the centres. That calls for the map's Jacobian in place of the cell's volume, and for face areas
 * whose differences are the derivatives of the map's metrics. Trilinear cells miss both at second
 * order. The missing part of an area is a sum over the face's four edges, so that cells stay closed
 * and a uniform stream stays uniform, however each edge's term is weighted. */
#ifndef BURBLE_MESH_SMOOTH_METRICS_H
#define BURBLE_MESH_SMOOTH_METRICS_H

#include "burble/mesh/mesh.h"

/* Collective. Corrects the pieces' areas and volumes, and makes their point_areas. */
void smooth_metrics_apply(Mesh *mesh, const Field *corners);

#endif
