/* O-grids round an airfoil. The seam runs downstream from the body. */
#include "burble/grid/generate/generators.h"

#include <stdlib.h>

#include "burble/grid/generate/hyperbolic.h"
#include "burble/grid/generate/spacing.h"
#include "burble/grid/generate/surface.h"

/* The cells on a base are even, and about as long as those beside it. */
static SurfaceSpacing plain_spacing(const Builder *builder, const Section *section, int cells)
{
    const double half_base = 0.5 * section_base(section);
    SurfaceSpacing spacing = surface_choose_spacing(builder, section, cells, 0.22, 0.22);
    spacing.base_cells = (int)fmin(ceil(half_base / spacing.trailing_edge), 0.125 * cells);
    if (spacing.base_cells > 0 && builder->keys->trailing_edge_spacing == 0)
        spacing.trailing_edge = fmin(spacing.trailing_edge, 1.5 * half_base / spacing.base_cells);
    spacing.corner = spacing.trailing_edge;
    return spacing;
}

/* The lines fan out round a trailing edge, and the flow can turn round it within the fan's first
 * cells. That raises the lift, by several percent unless they are about as small as the viscous
 * sublayer. The refinement takes at most a tenth of the cells from each side. */
static SurfaceSpacing refined_spacing(const Builder *builder, const Section *section, int cells)
{
    SurfaceSpacing spacing = surface_choose_spacing(builder, section, cells, 0.22, 0.22);
    const double finest = spacing.trailing_edge * fmax(pow(CORNER_GROWTH, -0.1 * cells), 0.01);
    if (builder->keys->trailing_edge_spacing == 0)
        spacing.corner = fmin(spacing.corner, fmax(4 * builder->keys->wall_spacing, finest));
    surface_resolve_base(&spacing, section, cells / 16 + 1);
    return spacing;
}

/* The symmetric NACA sections keep the grids on which the flows in deep stall are validated. */
static bool is_refined(const GridSettings *keys)
{
    return keys->generator_version != 1 && !(keys->naca && keys->naca[0] == '0');
}

/* A blunt base has nodes on its corners and the seam at its middle. */
static Status place_wall(const Builder *builder, const Section *section, Plane *plane, Error *error)
{
    const int cells = plane->ni - 1;
    SurfaceSpacing spacing = is_refined(builder->keys) ? refined_spacing(builder, section, cells)
                                                       : plain_spacing(builder, section, cells);
    spacing.cells -= 2 * spacing.base_cells;
    return surface_place_nodes(builder, section, spacing, plane->nodes, error);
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
