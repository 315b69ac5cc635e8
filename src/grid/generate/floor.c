/* Walls that are part of a flat floor, with symmetry on the rest of it: the flat plate and the bump
 * of NASA's Turbulence Modeling Resource. */
#include "burble/grid/generate/generators.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/grid/generate/spacing.h"

/* The nodes along the floor. */
typedef struct {
    int cells;
    int wall_from, wall_to;
    double *x;
} Floor;

/* Lays a distribution, which it frees, from x[0] = origin in the direction `step` = -1 or +1. */
static void lay(double *x, int step, double origin, int cells, double *positions)
{
    for (int n = 0; n <= cells; n++, x += step)
        *x = origin + step * positions[n];
    free(positions);
}

/* Total conditions and a back pressure suit subsonic flow, but stay if the case gives them. */
static void cover_ends(Builder *builder)
{
    const Case *settings = builder->settings;
    bool has_inflow = settings->flow.mach <= 1, has_outflow = has_inflow;
    for (int b = 0; b < settings->boundary_count; b++) {
        const BoundarySettings *group = &settings->boundaries[b];
        const BoundaryValues *values = &group->values;
        if (group->kind != BOUNDARY_UNSET && (group->name || group->has_face)) continue;
        has_inflow |= group->kind == BOUNDARY_INFLOW || values->total_pressure > 0 ||
                      values->total_temperature > 0;
        has_outflow |= group->kind == BOUNDARY_OUTFLOW || values->pressure > 0;
    }
    builder_add_patch(builder, grid_face(builder->grid, 0, FACE_IMIN), "inflow", "inflow",
                      has_inflow ? BOUNDARY_INFLOW : BOUNDARY_FREESTREAM);
    builder_add_patch(builder, grid_face(builder->grid, 0, FACE_IMAX), "outflow", "outflow",
                      has_outflow ? BOUNDARY_OUTFLOW : BOUNDARY_EXTRAPOLATE);
}

static void cover_faces(Builder *builder, const Floor *floor, const char *top_name,
                        BoundaryKind top_kind)
{
    const Grid *grid = builder->grid;
    const int ends[] = {0, floor->wall_from, floor->wall_to, floor->cells};
    for (int part = 0; part < 3; part++)
        if (ends[part] < ends[part + 1])
            builder_add_plain_patch(
                builder, builder_region(builder, 0, FACE_JMIN, ends[part], ends[part + 1]),
                part == 1 ? BOUNDARY_WALL : BOUNDARY_SYMMETRY);
    cover_ends(builder);
    builder_add_patch(builder, grid_face(grid, 0, FACE_JMAX), top_name, top_name, top_kind);
}

/* The cells ahead of the plate grow four times as fast as those along it, as in NASA's grids. */
static int count_cells_ahead(double upstream, double length, int cells, double first)
{
    if (upstream == 0) return 0;
    double low = 0, high = 1e3, ahead = 0;
    for (int pass = 0; pass < 50; pass++) {
        const double growth = 0.5 * (low + high);
        ahead = log1p(4 * growth * upstream / first) / (4 * growth);
        if (ahead + log1p(growth * length / first) / growth > cells)
            low = growth;
        else
            high = growth;
    }
    return (int)fmin(fmax(round(ahead), 1), cells - 3);
}

/* Spreads `cells` from the inflow to x = length, ending with the spacing `last` unless it is 0. */
static void place_plate_start(Floor *floor, double upstream, double length, int cells, double last)
{
    const double first = 0.235 * fmin((upstream + length) / cells, 4 * length / cells);
    const int ahead = count_cells_ahead(upstream, length, cells, first), along = cells - ahead;
    floor->wall_from = ahead;
    if (ahead) lay(floor->x + ahead, -1, 0, ahead, spacing_geometric(ahead, upstream, first));
    lay(floor->x + ahead, 1, 0, along,
        last > 0 ? spacing_two_sided(along, length, first, last)
                 : spacing_geometric(along, length, first));
}

/* A plate that is refined from its leading edge has one spacing, the nearest that fits. */
static void place_uniform_plate(Floor *floor, const GridSettings *keys, int fine_cells)
{
    const int ahead = floor->cells - fine_cells;
    floor->wall_from = ahead;
    if (ahead)
        lay(floor->x + ahead, -1, 0, ahead,
            spacing_geometric(ahead, keys->upstream, keys->size[0] / fine_cells));
    lay(floor->x + ahead, 1, 0, fine_cells, spacing_uniform(fine_cells, keys->size[0]));
}

static Status place_refined_plate(const Builder *builder, Floor *floor, Error *error)
{
    const GridSettings *keys = builder->keys;
    const double length = keys->size[0], spacing = keys->refine_spacing;
    REQUIRE_KEY(keys->refine_from >= 0 && keys->refine_from < length, builder, "refine_from", error,
                "refine_from = %g is not on the plate, which runs from 0 to %g", keys->refine_from,
                length);
    const double wanted = ceil((length - keys->refine_from) / spacing - 1e-6);
    const bool is_whole = length - wanted * spacing < 4 * spacing;
    const double fine = fmax(is_whole ? round(length / spacing) : wanted, 1);
    const double min_cells = is_whole ? fine + (keys->upstream > 0) : fine + 4;
    REQUIRE_KEY(floor->cells >= min_cells, builder, "nodes", error,
                "the refined stretch alone takes %.0f of the %d cells along the plate; raise the "
                "first value of nodes to about %.0f, or raise refine_spacing",
                fine, floor->cells, fine + 81);
    const int fine_cells = (int)fine, coarse_cells = floor->cells - fine_cells;
    if (is_whole) {
        REQUIRE_KEY(
            keys->upstream > 0 || coarse_cells == 0, builder, "nodes", error,
            "refine_spacing sets every cell along x, so the first value of nodes must be %d",
            fine_cells + 1);
        place_uniform_plate(floor, keys, fine_cells);
    } else {
        place_plate_start(floor, keys->upstream, length - fine * spacing, coarse_cells, spacing);
        lay(floor->x + floor->cells, -1, length, fine_cells,
            spacing_uniform(fine_cells, fine * spacing));
    }
    const double ratio = spacing_worst_ratio(floor->x, floor->cells);
    if (ratio > 1.5)
        log_warning(builder->log,
                    "%s: with %d cells ahead of the refined stretch, neighbours differ in length "
                    "by a factor of %.2g; change the first value of nodes for a smoother grid",
                    case_origin(builder->settings, "grid.nodes"), coarse_cells, ratio);
    return STATUS_OK;
}

static Status fill_plate(Builder *builder, Floor *floor, Error *error)
{
    const GridSettings *keys = builder->keys;
    if (keys->refine_spacing > 0)
        TRY(place_refined_plate(builder, floor, error));
    else
        place_plate_start(floor, keys->upstream, keys->size[0], floor->cells, 0);
    Plane *plane = builder_add_block(builder, "flat_plate", keys->nodes[0], keys->nodes[1]);
    double *y = spacing_geometric(plane->nj - 1, keys->size[1], keys->wall_spacing);
    plane_fill_rectangle(plane, floor->x, y);
    free(y);
    cover_faces(builder, floor, "farfield", BOUNDARY_FARFIELD);
    return STATUS_OK;
}

Status generate_flat_plate(Builder *builder, Error *error)
{
    const int cells = builder->keys->nodes[0] - 1;
    TRY(builder_require_nodes(builder, 5, 3, "a flat plate", error));
    TRY(builder_require_growth(builder, builder->keys->size[1], error));
    Floor floor = {.cells = cells, .wall_to = cells, .x = NEW(double, cells + 1)};
    const Status status = fill_plate(builder, &floor, error);
    free(floor.x);
    return status;
}

/* Lines leave the bump at right angles and turn upright; rows flatten toward the top. */
static void fill_bump_line(Plane *plane, int i, double x, const double *heights)
{
    const int last = plane->nj - 1;
    const double wavenumber = M_PI / 0.9, phase = wavenumber * (x - 0.3), turning_height = 0.2;
    const double sine = x > 0.3 && x < 1.2 ? sin(phase) : 0, cube = sine * sine * sine;
    const double y = 0.05 * cube * sine, slope = 0.2 * wavenumber * cube * cos(phase);
    plane_row(plane, 0)[i] = vec2(x, y);
    for (int j = 1; j < last; j++) {
        const double u = (heights[j] - heights[1]) / (heights[last] - heights[1]);
        const Vec2 direction = vec2_unit(vec2(-slope * exp(-heights[j] / turning_height), 1));
        plane_row(plane, j)[i] = vec2_add_scaled(vec2(x, y * (1 - u * u)), heights[j], direction);
    }
    plane_row(plane, last)[i] = vec2(x, heights[last]);
}

Status generate_bump(Builder *builder, Error *error)
{
    const GridSettings *keys = builder->keys;
    const double length = 1.5, margin = 25, height = 5;
    TRY(builder_require_nodes(builder, 9, 3, "the bump", error));
    TRY(builder_require_growth(builder, height, error));
    const int cells = keys->nodes[0] - 1, outer = (int)lround(cells * 3.0 / 11);
    const int along = cells - 2 * outer;
    const double first = 0.4 * length / along; /* the wall's ends are singular */
    Floor floor = {cells, outer, outer + along, NEW(double, cells + 1)};
    lay(floor.x + floor.wall_from, -1, 0, outer, spacing_geometric(outer, margin, first));
    lay(floor.x + floor.wall_from, 1, 0, along, spacing_two_sided(along, length, first, first));
    lay(floor.x + floor.wall_to, 1, length, outer, spacing_geometric(outer, margin, first));

    Plane *plane = builder_add_block(builder, "bump", keys->nodes[0], keys->nodes[1]);
    double *heights = spacing_geometric(plane->nj - 1, height, keys->wall_spacing);
    for (int i = 0; i <= cells; i++)
        fill_bump_line(plane, i, floor.x[i], heights);
    /* Near the speed of sound, the bump's 1 % of the height and its wake would choke a channel. */
    const double mach = builder->settings->flow.mach;
    cover_faces(builder, &floor, "top",
                mach > 0.8 && mach < 1.25 ? BOUNDARY_FARFIELD : BOUNDARY_SYMMETRY);
    free(heights);
    free(floor.x);
    return STATUS_OK;
}
