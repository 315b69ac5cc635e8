/* What a CGNS file says about the units of its coordinates. */
#ifndef BURBLE_GRID_IMPORT_CGNS_UNITS_H
#define BURBLE_GRID_IMPORT_CGNS_UNITS_H

#include "burble/grid/import/cgns_nodes.h"

/* The standard lets each node override what the node above it says. */
typedef struct {
    char length[NAME_SIZE]; /* such as Millimeter; empty if none is named */
    bool is_dimensional;    /* the values are in that unit already */
    double scale, offset;   /* a stored value x stands for x * scale + offset */
} CgnsUnits;

#define CGNS_NO_UNITS ((CgnsUnits){.scale = 1})

/* The units of a node with these children. */
CgnsUnits cgns_units_of(TreeNodes children, CgnsUnits above);

/* Lengths are grid units whatever the file calls them, so the user is told what they are. */
void cgns_units_notice(CgnsUnits units, const GridSettings *keys, const Log *log);

#endif
