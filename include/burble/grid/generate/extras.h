/* Points in a coordinate file that are no part of the section's outline. */
#ifndef BURBLE_GRID_GENERATE_EXTRAS_H
#define BURBLE_GRID_GENERATE_EXTRAS_H

#include "burble/grid/generate/point_list.h"

/* Takes a reference point from before the outline, and lines such as the camber line from after
 * it, each with a notice. A second outline is an error. */
Status extras_remove(PointList *list, const char *name, const Log *log, Error *error);

#endif
