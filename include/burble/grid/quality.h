/* How well shaped a grid's cells are, from its nodes alone. */
#ifndef BURBLE_GRID_QUALITY_H
#define BURBLE_GRID_QUALITY_H

#include "burble/grid/grid.h"

/* The worst value of a measure, and where it is; the position is the cell's centre. */
typedef struct {
    double value;
    int block;
    Index cell;
    Vec3 position;
} Extreme;

/* A flat grid's span counts in none of them. */
typedef struct {
    Extreme stretching;   /* the longer of two neighbouring cells over the shorter */
    Extreme skewness;     /* degrees by which two of a cell's directions miss a right angle */
    Extreme aspect_ratio; /* a cell's longest direction over its shortest */
    double min_wall_spacing, greatest_wall_spacing; /* at no-slip walls; zeros without any */
    int64_t folded_cells; /* of no volume, or inside out beside the rest of their block */
    Extreme first_folded;
} GridQuality;

/* Reads the nodes in slabs, and only one layer of an extruded grid. */
Status grid_measure_quality(const Grid *grid, GridQuality *quality, Error *error);

#endif
