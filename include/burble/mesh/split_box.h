/* The split of one box of cells, and the rules that all cuts share. */
#ifndef BURBLE_MESH_SPLIT_BOX_H
#define BURBLE_MESH_SPLIT_BOX_H

#include "burble/mesh/split.h"

/* What the ghost layers behind one cell face cost, in cells: they are copied, not solved. */
#define GHOST_FACE_COST 0.5

/* A part should be at least this many lines wide. Lines are cut only to keep it so. */
static inline int thinnest_part(bool flat)
{
    return flat ? 8 : 4;
}

/* Appends at most one part for each of `ranks` ranks, which start at whole.rank. */
void split_box(Split *split, Part whole, int ranks, bool flat);

#endif
