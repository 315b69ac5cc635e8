/* The direction of the implicit lines, which should cross the thin cells of a boundary layer. */
#ifndef BURBLE_MESH_LINE_AXES_H
#define BURBLE_MESH_LINE_AXES_H

#include "burble/grid/block_links.h"

/* A new array with each block's axis: normal to most of its no-slip wall faces; else that of the
 * nearest connected block that has some; else normal to its slip walls; else its longest. Never
 * the flat axis. */
int *line_axes_choose(const Grid *grid, const BlockLinks *links);

#endif
