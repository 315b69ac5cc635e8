/* O-grids round an airfoil. The seam runs downstream from the body. */
#include "burble/grid/generate/generators.h"

#include <stdlib.h>

#include "burble/grid/generate/hyperbolic.h"
#include "burble/grid/generate/spacing.h"
#include "burble/grid/generate/surface.h"

/* A blunt base has nodes on its corners and the seam at its middle. */
static Status place_wall(const Builder *builder, const Section *section, Plane *plane, Error *error)
{
    const int cells = plane->ni - 1;
    const double half_base = 0.5 * section_base(section);
    SurfaceSpacing spacing = surface_choose_spacing(builder, section, cells, 0.22, 0.22);
    const int base_cells = (int)fmin(ceil(half_base / spacing.trailing_edge), 0.125 * cells);
    if (base_cells > 0 && builder->keys->trailing_edge_spacing == 0)
        spacing.trailing_edge = fmin(spacing.trailing_edge, 1.5 * half_base / base_cells);
    spacing.cells -= 2 * base_cells;
    const Vec2 tail = section_tail(section);
    for (int n = 0; n < base_cells; n++) {
        plane->nodes[n] = vec2_between(tail, section->lower_corner, (double)n / base_cells);
        plane->nodes[cells - n] = vec2_between(tail, section->upper_corner, (double)n / base_cells);
    }
    return surface_place_nodes(builder, section, spacing, plane->nodes + base_cells, error);
}

Status generate_o_grid(Builder *builder, const Section *section, Error *error)
{
    const GridSettings *keys = builder->keys;
    const double body_radius = (section->length + section_base(section)) / (2 * M_PI);
    const double height = keys->outer_radius - body_radius;
    TRY(builder_require_nodes(builder, 13, 3, "an airfoil's O-grid", error));
    REQUIRE_KEY(keys->outer_radius >= 1, builder, "outer_radius", error,
                "outer_radius = %g is too near the airfoil; it must be at least 1 chord",
                keys->outer_radius);
    TRY(builder_require_growth(builder, height, error));
    Plane *plane = builder_add_block(builder, "airfoil", keys->nodes[0], keys->nodes[1]);
    TRY(place_wall(builder, section, plane, error));
    double *heights = spacing_focused(plane->nj - 1, height, keys->wall_spacing);
    hyperbolic_march(plane, &(Marching){.heights = heights,
                                        .spreading = 0.9,
                                        .lag = 1.4,
                                        .closed = true,
                                        .center = section_middle(section),
                                        .radius = keys->outer_radius});
    free(heights);
    builder_cover_o_grid(builder);
    return STATUS_OK;
}
