/* The parts of the CGNS standard (the SIDS) that burble's files are made of. */
#ifndef BURBLE_IO_CGNS_LAYOUT_H
#define BURBLE_IO_CGNS_LAYOUT_H

#include "burble/io/cgns_tree.h"

#define CGNS_COORDINATES "GridCoordinates"
#define CGNS_SOLUTION "FlowSolution"
#define CGNS_REFERENCE "ReferenceState"
#define CGNS_MOTION "BurbleMotion"

const char *cgns_coordinate_name(int axis);

/* A base with the case's title. */
CgnsNode *cgns_add_base(CgnsNode *root, int cell_dimension, int dimension, const Case *settings);
/* The free stream and the equations. For a moving grid, give the case of that moment. */
void cgns_add_reference_state(CgnsNode *base, const Case *settings);
/* Where the grid is, if it moves. */
void cgns_add_motion(CgnsNode *base, const Case *settings, double time);
/* A structured zone with an empty group for its coordinates. */
CgnsNode *cgns_add_zone(CgnsNode *base, const char *name, int rank, Index cells);
/* The zone's group of cell-centred arrays. */
CgnsNode *cgns_add_solution(CgnsNode *zone);
/* Says which step and time the solutions of the base's zones belong to, and the pose then. */
void cgns_add_time(CgnsNode *base, const Case *settings, int step, double time);

/* Adds the blocks, as yet without coordinates, and returns a new array of their zones. Call it
 * last, so that no block or family takes a name that the standard needs. */
CgnsNode **cgns_add_grid(CgnsNode *base, const Grid *grid, const Case *settings);

/* Says that an array is a ratio such as a coefficient, which the free stream does not scale. */
void cgns_mark_parameter(CgnsNode *array);
/* The shape of an array of doubles. */
CgnsData cgns_doubles_over(Box box, int rank, const double *values);

#endif
