#include "burble/grid/generate/surface.h"

#include <stdlib.h>

#include "burble/grid/generate/spacing.h"

SurfaceSpacing surface_choose_spacing(const Builder *builder, const Section *section, int cells,
                                      double nose_fraction, double tail_fraction)
{
    const double naca_0012_radius = 0.0159, mean = section->length / cells;
    const double bluntness = pow(section_nose_radius(section) / naca_0012_radius, 0.75);
    SurfaceSpacing spacing = {.cells = cells,
                              .base_growth = 1,
                              .leading_edge = builder->keys->leading_edge_spacing,
                              .trailing_edge = builder->keys->trailing_edge_spacing};
    if (spacing.leading_edge == 0) spacing.leading_edge = mean * fmin(nose_fraction * bluntness, 1);
    if (spacing.trailing_edge == 0) spacing.trailing_edge = mean * tail_fraction;
    spacing.corner = spacing.trailing_edge;
    return spacing;
}

/* The length of so many cells, over that of the first. */
static double geometric_sum(double growth, int cells)
{
    double sum = 0;
    for (int n = 0; n < cells; n++)
        sum = sum * growth + 1;
    return sum;
}

void surface_resolve_base(SurfaceSpacing *spacing, const Section *section, int max_cells)
{
    const double half_base = 0.5 * section_base(section);
    if (half_base == 0) return;
    const double widest = 4 * spacing->trailing_edge / spacing->corner;
    double sum = 0;
    while (spacing->base_cells < max_cells && spacing->corner * sum < 0.8 * half_base) {
        spacing->base_cells++;
        spacing->base_growth = fmin(CORNER_GROWTH, pow(widest, 1.0 / spacing->base_cells));
        sum = geometric_sum(spacing->base_growth, spacing->base_cells);
    }
    spacing->corner = fmin(spacing->trailing_edge, half_base / sum);
}

static void place_base(const Section *section, SurfaceSpacing spacing, Vec2 *nodes)
{
    const int cells = spacing.base_cells, last = spacing.cells + 2 * cells;
    const double whole = geometric_sum(spacing.base_growth, cells);
    const Vec2 tail = section_tail(section);
    for (int n = 0; n < cells; n++) {
        const double fraction = (whole - geometric_sum(spacing.base_growth, cells - n)) / whole;
        nodes[n] = vec2_between(tail, section->lower_corner, fraction);
        nodes[last - n] = vec2_between(tail, section->upper_corner, fraction);
    }
}

/* Walks from the nose to the trailing edge, by `step` = -1 or +1 in the node's index. With an odd
 * number of cells the two sides share the one that straddles the nose. */
static void place_side(const Section *section, SurfaceSpacing spacing, int step, Vec2 *nodes)
{
    const int cells = (spacing.cells + 1) / 2, first = step > 0 ? spacing.cells - cells : cells;
    const double overlap = spacing.cells % 2 ? 0.5 * spacing.leading_edge : 0;
    const double length = step > 0 ? section->length - section->nose : section->nose;
    double *arcs = spacing_to_corner(cells, length + overlap, spacing.leading_edge,
                                     spacing.trailing_edge, spacing.corner);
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
    place_base(section, spacing, nodes);
    place_side(section, spacing, -1, nodes + spacing.base_cells);
    place_side(section, spacing, 1, nodes + spacing.base_cells);
    return STATUS_OK;
}
