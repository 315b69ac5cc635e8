/* The nodes along an airfoil's two sides. */
#ifndef BURBLE_GRID_GENERATE_SURFACE_H
#define BURBLE_GRID_GENERATE_SURFACE_H

#include "burble/grid/generate/builder.h"
#include "burble/grid/generate/section.h"

typedef struct {
    int cells; /* on both sides together */
    double leading_edge, trailing_edge;
} SurfaceSpacing;

/* The user's spacings, or else these fractions of the mean spacing. The first fraction suits the
 * nose of the NACA 0012, and is adapted to sharper and blunter ones. */
SurfaceSpacing surface_choose_spacing(const Builder *builder, const Section *section, int cells,
                                      double nose_fraction, double tail_fraction);

/* Fills cells + 1 nodes, from the lower corner of the trailing edge to the upper. */
Status surface_place_nodes(const Builder *builder, const Section *section, SurfaceSpacing spacing,
                           Vec2 *nodes, Error *error);

#endif
