/* C-grids round an airfoil. Row 0 comes up the wake's lower side, goes round the airfoil and leaves
 * along the wake's upper side. The two sides are one cut, which starts from a sharp trailing edge
 * or from the middle of a blunt one's base. In the generator's version 1 they leave from the base's
 * corners instead, and a second block fills the strip between them. */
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
    int base_cells;   /* on each half of a base that the C goes round */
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
    int half = 1;
    while (half < rows - 1 && heights[half + 1] < 0.5 * base)
        half++;
    return 2 * half;
}

/* How far the cut lies above the bisector at a distance x behind a base, which it leaves at right
 * angles. */
static double departure(Vec2 base, double slope, double x)
{
    const double length = vec2_norm(base);
    return length > 0 ? (base.x / base.y + slope) * length * expm1(-x / length) : 0;
}

/* The slope of the bisector of the last two percent of a file's section. The wake soon takes this
 * direction, whatever hook the very tip has. */
static double rear_slope(const Section *section)
{
    const double length = 0.02;
    const Vec2 lower = vec2_sub(section->lower_corner, section_point(section, length));
    const Vec2 upper =
        vec2_sub(section->upper_corner, section_point(section, section->length - length));
    const Vec2 bisector = vec2_add(vec2_unit(lower), vec2_unit(upper));
    return bisector.y / fmax(bisector.x, 1);
}

static bool follows_file(const GridSettings *keys)
{
    return keys->generator_version != 1 && keys->coordinates;
}

/* The wake leaves along the trailing edge's bisector and turns to x. The strip widens so as to
 * hold its cells as they thicken. */
static void place_wake(const GridSettings *keys, const Section *section, const Wake *wake,
                       Plane *plane)
{
    Vec2 *lower = plane->nodes + wake->cells, *upper = plane->nodes + plane->ni - 1 - wake->cells;
    const Vec2 *below = lower + wake->base_cells, *above = upper - wake->base_cells;
    const Vec2 bisector =
        vec2_add(vec2_unit(vec2_sub(below[0], below[1])), vec2_unit(vec2_sub(above[0], above[-1])));
    const double slope = bisector.y / fmax(bisector.x, 1), turning_length = 0.25;
    const double hook = follows_file(keys) ? slope - rear_slope(section) : 0, hook_length = 0.01;
    const Vec2 base = wake->base_cells ? vec2_sub(*above, *below) : vec2(0, 0);
    const double lean = 0.5 * (upper->x - lower->x);
    for (int n = 1; n <= wake->cells; n++) {
        const double x = wake->stations[n], turned = -expm1(-x / turning_length);
        const double y = (slope - hook) * turning_length * turned -
                         hook * hook_length * expm1(-x / hook_length) + departure(base, slope, x);
        const double squaring = lean * x / wake->stations[wake->cells];
        const double widening =
            0.5 * wake->strip_cells * (wake_first_height(keys, wake, n) - keys->wall_spacing);
        lower[-n] = vec2_add(*lower, vec2(x + squaring, y - widening));
        upper[n] =
            wake->strip_cells ? vec2_add(*upper, vec2(x - squaring, y + widening)) : lower[-n];
    }
}

/* The cut makes a concave corner with a base, and with a rounded trailing edge. */
static double corner_reach(const Builder *builder, const Section *section, const Wake *wake)
{
    if (builder->keys->generator_version == 1 || wake->strip_cells) return 0;
    const Vec2 *lower = builder->planes[0].nodes + wake->cells + wake->base_cells;
    const Vec2 *upper = plane_row(&builder->planes[0], 1) - 1 - wake->cells - wake->base_cells;
    const double wedge = vec2_angle(vec2_sub(upper[0], upper[-1]), vec2_sub(lower[0], lower[1]));
    const double rounding = 0.03 * fmax(fabs(wedge) - M_PI / 3, 0);
    return 0.7 * section_base(section) + rounding;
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
                                        .corner = section_tail(section),
                                        .corner_reach = corner_reach(builder, section, wake),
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

static void add_base(Builder *builder, FaceRegion region)
{
    builder_add_patch(builder, region, "base", "wall", BOUNDARY_WALL);
}

static void add_strip(Builder *builder, const Wake *wake)
{
    Grid *grid = builder->grid;
    const int cells = builder->planes[0].ni - 1, upper_start = cells - wake->cells;
    Plane *strip = builder_add_block(builder, "wake", wake->cells + 1, wake->strip_cells + 1);
    fill_strip(builder->keys, wake, &builder->planes[0], strip);
    add_base(builder, grid_face(grid, 1, FACE_IMIN));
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
    const int lower = wake->cells + wake->base_cells, upper = wall_end - wake->base_cells;
    builder_add_plain_patch(builder, builder_region(builder, 0, FACE_JMIN, lower, upper),
                            BOUNDARY_WALL);
    if (wake->base_cells) {
        add_base(builder, builder_region(builder, 0, FACE_JMIN, wake->cells, lower));
        add_base(builder, builder_region(builder, 0, FACE_JMIN, upper, wall_end));
    }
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

/* A case that places a boundary on the strip's block needs that block. */
static bool asks_for_strip(const Builder *builder)
{
    const Case *settings = builder->settings;
    bool is_asked = builder->keys->generator_version == 1;
    for (int n = 0; n < settings->boundary_count; n++)
        is_asked |= settings->boundaries[n].block == 2;
    return is_asked;
}

/* The angle between a side's last cell, if it has this length, and the last quarter of that. */
static double tail_bend(const Section *section, double length)
{
    double bend = 0;
    for (int side = -1; side <= 1; side += 2) {
        const double end = side > 0 ? section->length : 0;
        const Vec2 corner = section_point(section, end);
        const Vec2 cell = vec2_sub(section_point(section, end - side * length), corner);
        const Vec2 tip = vec2_sub(section_point(section, end - side * length / 4), corner);
        bend = fmax(bend, fabs(vec2_angle(cell, tip)));
    }
    return bend;
}

/* Many files round or hook the last few thousandths of the chord, and the lift depends on that. */
static void follow_tail(const GridSettings *keys, const Section *section, SurfaceSpacing *spacing)
{
    if (keys->trailing_edge_spacing > 0) return;
    const double finest = fmax(4 * keys->wall_spacing, 0.1 * spacing->trailing_edge);
    while (spacing->corner > finest && tail_bend(section, spacing->corner) > 2 * M_PI / 180)
        spacing->corner = fmax(finest, 0.9 * spacing->corner);
}

/* The cells shrink to a thin base's size. A thicker one gets more of them on a finer grid. */
static void go_round_base(const GridSettings *keys, const Section *section, SurfaceSpacing *spacing)
{
    const int cells = keys->nodes[0] - 1;
    const double corner = fmax(4 * keys->wall_spacing, section_base(section) * 48 / cells);
    spacing->corner = fmin(spacing->corner, corner);
    surface_resolve_base(spacing, section, spacing->cells / 10 + 1);
    spacing->cells -= 2 * spacing->base_cells;
}

Status generate_c_grid(Builder *builder, const Section *section, Error *error)
{
    const GridSettings *keys = builder->keys;
    const int cells = keys->nodes[0] - 1;
    /* By default the wake has the share of the nodes that it has in NASA's NACA 0012 grids. */
    Wake wake = {.cells = keys->wake_nodes ? keys->wake_nodes - 1 : (int)lround(cells * 3.0 / 14)};
    TRY(check_keys(builder, wake.cells, error));
    Plane *plane = builder_add_block(builder, "airfoil", keys->nodes[0], keys->nodes[1]);
    SurfaceSpacing spacing =
        surface_choose_spacing(builder, section, cells - 2 * wake.cells, 0.1, 0.15);
    if (follows_file(keys)) follow_tail(keys, section, &spacing);
    const bool is_blunt = section_base(section) > 0;
    const bool has_strip = is_blunt && asks_for_strip(builder);
    if (is_blunt && !has_strip) go_round_base(keys, section, &spacing);
    TRY(surface_place_nodes(builder, section, spacing, plane->nodes + wake.cells, error));

    double *heights = spacing_geometric(plane->nj - 1, keys->outer_radius, keys->wall_spacing);
    const double end = section_middle(section).x + keys->outer_radius;
    const double first = spacing.corner * pow(spacing.base_growth, spacing.base_cells - 1);
    wake.stations = spacing_geometric(wake.cells, end - section_tail(section).x, first);
    wake.base_cells = spacing.base_cells;
    if (has_strip) wake.strip_cells = count_strip_cells(section_base(section), heights, plane->nj);
    place_wake(keys, section, &wake, plane);
    march(builder, section, &wake, heights);
    cover_faces(builder, &wake);
    free(wake.stations);
    free(heights);
    return STATUS_OK;
}
