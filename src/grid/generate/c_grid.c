/* C-grids round an airfoil. Row 0 comes up the wake's lower side, goes round the airfoil and leaves
 * along the wake's upper side. Behind a sharp trailing edge the two sides are one cut; behind a
 * blunt one a second block fills the strip between them. */
#include "burble/grid/generate/generators.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/grid/generate/hyperbolic.h"
#include "burble/grid/generate/spacing.h"
#include "burble/grid/generate/surface.h"

enum { MIN_WAKE_CELLS = 2, MIN_WALL_CELLS = 8 };

typedef struct {
    int cells;        /* along each side */
    int strip_cells;  /* across the strip behind a blunt base; 0 without one */
    double *stations; /* the nodes' distances behind the trailing edge, in x */
} Wake;

/* How far the rows' heights are blended toward even ones: thin cells are no use in the far wake. */
static double wake_evenness(const Wake *wake, int n)
{
    const double x = wake->stations[n], onset = 0.2;
    return 0.02 * x / wake->stations[wake->cells] * x / (x + onset);
}

static double wake_first_height(const GridSettings *keys, const Wake *wake, int n)
{
    const double even = keys->outer_radius / (keys->nodes[1] - 1);
    return keys->wall_spacing + wake_evenness(wake, n) * (even - keys->wall_spacing);
}

/* Enough cells to grow from the wall spacing at each corner as the C's rows do. */
static int count_strip_cells(double base, const double *heights, int rows)
{
    if (base == 0) return 0;
    int half = 1;
    while (half < rows - 1 && heights[half + 1] < 0.5 * base)
        half++;
    return 2 * half;
}

/* The wake leaves along the trailing edge's bisector and turns to x. The strip widens so as to
 * hold its cells as they thicken. */
static void place_wake(const GridSettings *keys, const Wake *wake, Plane *plane)
{
    Vec2 *lower = plane->nodes + wake->cells, *upper = plane->nodes + plane->ni - 1 - wake->cells;
    const Vec2 bisector =
        vec2_add(vec2_unit(vec2_sub(lower[0], lower[1])), vec2_unit(vec2_sub(upper[0], upper[-1])));
    const double slope = bisector.y / fmax(bisector.x, 1), turning_length = 0.25;
    const double lean = 0.5 * (upper->x - lower->x);
    for (int n = 1; n <= wake->cells; n++) {
        const double x = wake->stations[n], turned = -expm1(-x / turning_length);
        const double y = slope * turning_length * turned;
        const double squaring = lean * x / wake->stations[wake->cells];
        const double widening =
            0.5 * wake->strip_cells * (wake_first_height(keys, wake, n) - keys->wall_spacing);
        lower[-n] = vec2_add(*lower, vec2(x + squaring, y - widening));
        upper[n] =
            wake->strip_cells ? vec2_add(*upper, vec2(x - squaring, y + widening)) : lower[-n];
    }
}

static void march(const Builder *builder, const Section *section, const Wake *wake,
                  const double *heights)
{
    Plane *plane = &builder->planes[0];
    double *evenness = NEW(double, plane->ni);
    for (int n = 0; n <= wake->cells; n++)
        evenness[wake->cells - n] = evenness[plane->ni - 1 - wake->cells + n] =
            wake_evenness(wake, n);
    hyperbolic_march(plane, &(Marching){.heights = heights,
                                        .evenness = evenness,
                                        .spreading = 0.15,
                                        .center = section_middle(section),
                                        .radius = builder->keys->outer_radius});
    free(evenness);
}

/* The map from the cells below the C's lower wake, whose i runs upstream, to the cells above it. */
static Transform half_rotation(int i_offset)
{
    return (Transform){{0, 1, 2}, {-1, -1, 1}, index_of(i_offset, -1, 0)};
}

static void join_cut(Builder *builder, const Wake *wake)
{
    const int cells = builder->planes[0].ni - 1;
    grid_connect(builder->grid,
                 (Connection){.region = builder_region(builder, 0, FACE_JMIN, 0, wake->cells),
                              .to_donor = half_rotation(cells - 1)});
}

static void fill_strip(const GridSettings *keys, const Wake *wake, const Plane *c, Plane *strip)
{
    const int cells = wake->strip_cells;
    for (int n = 0; n <= wake->cells; n++) {
        const Vec2 lower = c->nodes[wake->cells - n], upper = c->nodes[c->ni - 1 - wake->cells + n];
        const double end =
            fmin(wake_first_height(keys, wake, n) / vec2_distance(lower, upper), 1.0 / cells);
        double *fractions = spacing_two_sided(cells, 1, end, end);
        for (int j = 0; j <= cells / 2; j++) {
            const double fraction = 2 * j == cells ? 0.5 : fractions[j];
            plane_row(strip, j)[n] = vec2_between(lower, upper, fraction);
            plane_row(strip, cells - j)[n] = vec2_between(upper, lower, fraction);
        }
        free(fractions);
    }
}

static void add_strip(Builder *builder, const Wake *wake)
{
    Grid *grid = builder->grid;
    const int cells = builder->planes[0].ni - 1, upper_start = cells - wake->cells;
    Plane *strip = builder_add_block(builder, "wake", wake->cells + 1, wake->strip_cells + 1);
    fill_strip(builder->keys, wake, &builder->planes[0], strip);
    builder_add_patch(builder, grid_face(grid, 1, FACE_IMIN), "base", "wall", BOUNDARY_WALL);
    builder_add_farfield(builder, 1, FACE_IMAX);
    Connection lower = {.region = builder_region(builder, 0, FACE_JMIN, 0, wake->cells),
                        .donor = 1,
                        .to_donor = half_rotation(wake->cells - 1)};
    Connection upper = {.region = builder_region(builder, 0, FACE_JMIN, upper_start, cells),
                        .donor = 1,
                        .to_donor = transform_identity()};
    upper.to_donor.offset = index_of(-upper_start, wake->strip_cells, 0);
    grid_connect(grid, lower);
    grid_connect(grid, upper);
}

static void cover_faces(Builder *builder, const Wake *wake)
{
    const int wall_end = builder->planes[0].ni - 1 - wake->cells;
    builder_add_plain_patch(builder, builder_region(builder, 0, FACE_JMIN, wake->cells, wall_end),
                            BOUNDARY_WALL);
    builder_add_farfield(builder, 0, FACE_JMAX);
    builder_add_farfield(builder, 0, FACE_IMIN);
    builder_add_farfield(builder, 0, FACE_IMAX);
    if (wake->strip_cells)
        add_strip(builder, wake);
    else
        join_cut(builder, wake);
}

static Status check_keys(const Builder *builder, int wake_cells, Error *error)
{
    const GridSettings *keys = builder->keys;
    const int max_wake_cells = (keys->nodes[0] - 1 - MIN_WALL_CELLS) / 2;
    TRY(builder_require_nodes(builder, 17, 3, "a C-grid", error));
    REQUIRE_KEY(wake_cells >= MIN_WAKE_CELLS && wake_cells <= max_wake_cells, builder, "wake_nodes",
                error,
                "wake_nodes = %d does not suit a C of %d nodes, which holds both sides of the wake "
                "and the airfoil; it must be from %d to %d",
                wake_cells + 1, keys->nodes[0], MIN_WAKE_CELLS + 1, max_wake_cells + 1);
    REQUIRE_KEY(
        keys->outer_radius >= 2, builder, "outer_radius", error,
        "outer_radius = %g leaves no room for a C-grid's wake; it must be at least 2 chords",
        keys->outer_radius);
    return builder_require_growth(builder, keys->outer_radius, error);
}

Status generate_c_grid(Builder *builder, const Section *section, Error *error)
{
    const GridSettings *keys = builder->keys;
    const int cells = keys->nodes[0] - 1;
    /* By default the wake has the share of the nodes that it has in NASA's NACA 0012 grids. */
    Wake wake = {.cells = keys->wake_nodes ? keys->wake_nodes - 1 : (int)lround(cells * 3.0 / 14)};
    TRY(check_keys(builder, wake.cells, error));
    Plane *plane = builder_add_block(builder, "airfoil", keys->nodes[0], keys->nodes[1]);
    const SurfaceSpacing spacing =
        surface_choose_spacing(builder, section, cells - 2 * wake.cells, 0.1, 0.15);
    TRY(surface_place_nodes(builder, section, spacing, plane->nodes + wake.cells, error));

    double *heights = spacing_geometric(plane->nj - 1, keys->outer_radius, keys->wall_spacing);
    const double end = section_middle(section).x + keys->outer_radius;
    wake.stations =
        spacing_geometric(wake.cells, end - section_tail(section).x, spacing.trailing_edge);
    wake.strip_cells = count_strip_cells(section_base(section), heights, plane->nj);
    place_wake(keys, &wake, plane);
    march(builder, section, &wake, heights);
    cover_faces(builder, &wake);
    free(wake.stations);
    free(heights);
    return STATUS_OK;
}
