#include "burble/grid/generate/surface.h"

#include <stdlib.h>

#include "burble/grid/generate/spacing.h"

SurfaceSpacing surface_choose_spacing(const Builder *builder, const Section *section, int cells,
                                      double nose_fraction, double tail_fraction)
{
    const double naca_0012_radius = 0.0159, mean = section->length / cells;
    const double bluntness = pow(section_nose_radius(section) / naca_0012_radius, 0.75);
    SurfaceSpacing spacing = {cells, builder->keys->leading_edge_spacing,
                              builder->keys->trailing_edge_spacing};
    if (spacing.leading_edge == 0) spacing.leading_edge = mean * fmin(nose_fraction * bluntness, 1);
    if (spacing.trailing_edge == 0) spacing.trailing_edge = mean * tail_fraction;
    return spacing;
}

/* Walks from the nose to the trailing edge, by `step` = -1 or +1 in the node's index. With an odd
 * number of cells the two sides share the one that straddles the nose. */
static void place_side(const Section *section, SurfaceSpacing spacing, int step, Vec2 *nodes)
{
    const int cells = (spacing.cells + 1) / 2, first = step > 0 ? spacing.cells - cells : cells;
    const double overlap = spacing.cells % 2 ? 0.5 * spacing.leading_edge : 0;
    const double length = step > 0 ? section->length - section->nose : section->nose;
    double *arcs =
        spacing_two_sided(cells, length + overlap, spacing.leading_edge, spacing.trailing_edge);
    for (int n = 0; n < cells; n++)
        nodes[first + step * n] =
            section_point(section, section->nose + step * (arcs[n] - overlap));
    nodes[first + step * cells] = step > 0 ? section->upper_corner : section->lower_corner;
    free(arcs);
}

static Status require_clustering(const Builder *builder, const char *key, double spacing,
                                 double largest, Error *error)
{
    REQUIRE(spacing <= largest, error,
            "%s: %s = %g is too large for the number of nodes on the airfoil; lower it to %.3g or "
            "less, or use fewer nodes",
            case_origin(builder->settings, key), key, spacing, 0.995 * largest);
    return STATUS_OK;
}

Status surface_place_nodes(const Builder *builder, const Section *section, SurfaceSpacing spacing,
                           Vec2 *nodes, Error *error)
{
    const double shorter_side = fmin(section->nose, section->length - section->nose);
    const double largest = shorter_side * fmin(8.0 / spacing.cells, 0.4);
    TRY(require_clustering(builder, "grid.leading_edge_spacing", spacing.leading_edge, largest,
                           error));
    TRY(require_clustering(builder, "grid.trailing_edge_spacing", spacing.trailing_edge, largest,
                           error));
    place_side(section, spacing, -1, nodes);
    place_side(section, spacing, 1, nodes);
    return STATUS_OK;
}
