/* The nodes along an airfoil's two sides. */
#ifndef BURBLE_GRID_GENERATE_SURFACE_H
#define BURBLE_GRID_GENERATE_SURFACE_H

#include "burble/grid/generate/builder.h"
#include "burble/grid/generate/section.h"

typedef struct {
    int cells; /* on both sides together */
    double leading_edge, trailing_edge;
    double corner;      /* the last few cells of a side shrink from `trailing_edge` to this */
    int base_cells;     /* on each half of a blunt base, where the wall goes round it */
    double base_growth; /* of those cells, from the corner to the middle */
} SurfaceSpacing;

/* The user's spacings, or else these fractions of the mean spacing. The first fraction suits the
 * nose of the NACA 0012, and is adapted to sharper and blunter ones. */
SurfaceSpacing surface_choose_spacing(const Builder *builder, const Section *section, int cells,
                                      double nose_fraction, double tail_fraction);

/* Puts up to `max_cells` on each half of a blunt base. They grow from about the corner's spacing,
 * which is then made equal to theirs. */
void surface_resolve_base(SurfaceSpacing *spacing, const Section *section, int max_cells);

/* Fills cells + 2 base_cells + 1 nodes, clockwise from the trailing edge. With cells on the base
 * they start and end at its middle; else at its corners. */
Status surface_place_nodes(const Builder *builder, const Section *section, SurfaceSpacing spacing,
                           Vec2 *nodes, Error *error);

#endif
