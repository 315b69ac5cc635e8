/* Toward a wall omega grows as 1 / d^2, and on the first cells two-point differences overstate the
 * diffusion of that on any grid, since refinement does not change the ratio of their distances.
 * Left alone, this raises omega as if the wall lay 0.63 of a cell nearer, and lowers the friction
 * in proportion to y+. The error depends on the grid alone, so it is found once and taken out. */
#ifndef BURBLE_FLOW_TURBULENCE_SUBLAYER_H
#define BURBLE_FLOW_TURBULENCE_SUBLAYER_H

#include "burble/mesh/mesh.h"

/* Collective. For each cell, the two-point Laplacian of 1 / d^2 less the exact one. */
Field *sublayer_excess_create(const Mesh *mesh);

#endif
