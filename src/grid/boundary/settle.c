#include "burble/grid/boundary/settle.h"

#include "burble/grid/boundary/posedness.h"
#include "burble/grid/connect/cover.h"

/* An axis may be a thin tube, as some grids have in place of a line. */
#define MAX_AXIS_SHARE 0.01
/* Of a body's surface, that its forces may leave out without a word. */
#define MAX_POROUS_SHARE 0.02
/* The sine of the stream's angle to a plane of symmetry. */
#define MAX_CROSSING 1e-3

static Status require_fit(const Grid *grid, const Patch *patch, const PatchShape *shape,
                          const char *path, Error *error)
{
    REQUIRE(patch->kind != BOUNDARY_AXIS || shape->max_share < MAX_AXIS_SHARE, error,
            "%s: the axis '%s' (%s) has not collapsed to a line. %s", path, patch->name,
            region_text(grid, patch->region).text,
            grid->flat ? "A 2D grid is a plane flow; for a body of revolution, revolve it into a "
                         "wedge of one cell between planes of symmetry"
                       : "Give the axis a range, or use kind = 'symmetry' or 'slip'");
    if (patch->kind != BOUNDARY_VELOCITY) return STATUS_OK;
    REQUIRE(shape->area > 0, error, "%s: the velocity boundary '%s' (%s) has no area", path,
            patch->name, region_text(grid, patch->region).text);
    REQUIRE(!grid->flat || patch->values.supply.velocity.at[grid->span_axis] == 0, error,
            "%s: the velocity of '%s' has a component along %c, the span of this 2D grid", path,
            patch->name, "xyz"[grid->span_axis]);
    return STATUS_OK;
}

/* The free stream's totals, typed to a few digits, are not a reservoir's. */
static bool has_own_totals(const BoundaryValues *values, const FlowSettings *flow)
{
    const double temperature = 1 + 0.5 * (flow->gamma - 1) * flow->mach * flow->mach;
    const double pressure = pow(temperature, flow->gamma / (flow->gamma - 1));
    return (values->total_pressure > 0 &&
            fabs(values->total_pressure - pressure) > 0.1 * (pressure - 1)) ||
           (values->total_temperature > 0 &&
            fabs(values->total_temperature - temperature) > 0.02 * temperature);
}

/* Where the stream grazes an inflow, it is either a side of that stream, or the mouth of a slot or
 * a duct that points elsewhere. A mouth lies between walls, or has total conditions of its own. */
static bool is_mouth(const Patch *patch, const PatchShape *shape, const FlowSettings *flow)
{
    if (patch->kind != BOUNDARY_INFLOW || shape->is_entered_squarely) return false;
    if (has_own_totals(&patch->values, flow)) return true;
    return shape->neighbours & CLOSED_KINDS && !(shape->neighbours & (OUTLET_KINDS | STREAM_KINDS));
}

static bool is_periodic_in_plane(const Grid *grid)
{
    for (int c = 0; c < grid->connection_count; c++) {
        const Vec3 shift = grid->connections[c].shift;
        if (fabs(shift.at[grid->span_axis]) < (1 - 1e-8) * vec3_norm(shift)) return true;
    }
    return false;
}

/* Whether the walls run the whole span, with nothing but the free stream round them. */
static bool is_free_section(const Survey *survey)
{
    const Grid *grid = survey->grid;
    bool has_body = false;
    for (int p = 0; p < grid->patch_count; p++) {
        const Patch *patch = &grid->patches[p];
        const PatchShape *shape = &survey->shapes[p];
        if (shape->is_span_end) continue;
        if (patch->kind == BOUNDARY_SYMMETRY || shape->max_span_cosine > 0.9) return false;
        if (patch_is_among(patch, STREAM_KINDS | OUTLET_KINDS) && shape->neighbours & CLOSED_KINDS)
            return false;
        has_body |= patch_is_among(patch, KIND(WALL) | KIND(SLIP));
    }
    return has_body && grid->span > 0 && !is_periodic_in_plane(grid);
}

/* In time, what a body sheds cancels the change of its own circulation until it has left the grid
 * (Kelvin), so the correction is then the user's choice. */
static void choose_vortex(Grid *grid, const Survey *survey, const Case *settings, const Log *log)
{
    const bool applies = settings->flow.mach < 1 && is_free_section(survey);
    const Choice usual = settings->time.method == METHOD_STEADY ? CHOICE_ON : CHOICE_OFF;
    bool is_asked = false;
    for (Patch *patch = grid->patches; patch && patch < grid->patches + grid->patch_count;
         patch++) {
        if (patch->kind != BOUNDARY_FARFIELD) continue;
        const Choice given = patch->values.vortex_correction;
        patch->has_vortex = applies && (given == CHOICE_DEFAULT ? usual : given) == CHOICE_ON;
        is_asked |= given == CHOICE_ON;
    }
    if (is_asked && !applies)
        log_warning(log,
                    "%s: boundary.vortex_correction has no effect: it needs a subsonic stream all "
                    "round a section, in 2D or along the whole of a span",
                    settings->path);
}

/* Of a body in a free stream; the forces on a floor or a duct are no body's. */
static void warn_of_porous_body(const Survey *survey, const Log *log)
{
    const unsigned solid_kinds = KIND(WALL) | KIND(SLIP);
    double solid = 0, porous = 0;
    for (int p = 0; p < survey->grid->patch_count; p++) {
        const Patch *patch = &survey->grid->patches[p];
        const PatchShape *shape = &survey->shapes[p];
        const bool meets_wall = (shape->neighbours & solid_kinds) != 0;
        if (meets_wall && patch_is_among(patch, STREAM_KINDS | OUTLET_KINDS)) return;
        if (meets_wall && patch->kind == BOUNDARY_VELOCITY) porous += shape->area;
        if (patch_is_among(patch, solid_kinds) && !shape->is_span_end) solid += shape->area;
    }
    if (survey->kinds & STREAM_KINDS && porous > MAX_POROUS_SHARE * (solid + porous))
        log_warning(log,
                    "the forces leave out %.0f %% of the body's surface, whose kind is 'velocity': "
                    "neither its pressure nor its jet's reaction is counted",
                    100 * porous / (solid + porous));
}

/* In a duct or a box, the angles do not say where the flow goes; and an axis has no normal. */
static void warn_of_crossed_symmetry(const Survey *survey, const Log *log)
{
    const Patch *worst = NULL;
    double greatest = MAX_CROSSING;
    for (int p = 0; p < survey->grid->patch_count && survey->kinds & STREAM_KINDS; p++) {
        const Patch *patch = &survey->grid->patches[p];
        const PatchShape *shape = &survey->shapes[p];
        if (patch->kind != BOUNDARY_SYMMETRY || shape->max_share < MAX_AXIS_SHARE) continue;
        const double sine = fmax(shape->max_cosine, -shape->min_cosine);
        if (sine > greatest) worst = patch;
        greatest = fmax(greatest, sine);
    }
    if (worst)
        log_warning(log,
                    "the free stream crosses a plane of symmetry at %.3g degrees, on '%s' (%s), so "
                    "the plane acts as a wall; see to flow.up_axis, flow.alpha and flow.beta, or "
                    "make it a 'slip' wall",
                    asin(fmin(greatest, 1)) * 180 / M_PI, worst->name,
                    region_text(survey->grid, worst->region).text);
}

/* A no-slip wall across the span is a tunnel's side. */
static void classify_wall(Patch *patch, const PatchShape *shape)
{
    const unsigned inlets = STREAM_KINDS | KIND(INFLOW) | KIND(VELOCITY);
    const unsigned outlets = OUTLET_KINDS | KIND(FARFIELD);
    if (shape->is_span_end) {
        patch->is_duct = patch->kind == BOUNDARY_WALL;
        return;
    }
    patch->is_body = !(shape->neighbours & (inlets | outlets | KIND(WALL) | KIND(SLIP)));
    patch->is_duct = shape->neighbours & inlets && shape->neighbours & outlets;
}

static Status settle(Grid *grid, const Survey *survey, const Case *settings, const Log *log,
                     Error *error)
{
    for (int p = 0; p < grid->patch_count; p++) {
        Patch *patch = &grid->patches[p];
        TRY(require_fit(grid, patch, &survey->shapes[p], settings->path, error));
        patch->is_mouth = is_mouth(patch, &survey->shapes[p], &settings->flow);
        if (patch_is_wall(patch)) classify_wall(patch, &survey->shapes[p]);
        patch->feeds_duct =
            patch->kind == BOUNDARY_FARFIELD && shape_is_duct_inlet(&survey->shapes[p]);
    }
    choose_vortex(grid, survey, settings, log);
    warn_of_porous_body(survey, log);
    warn_of_crossed_symmetry(survey, log);
    boundaries_warn_if_ill_posed(survey, settings, log);
    return STATUS_OK;
}

Status boundaries_settle(Grid *grid, const Case *settings, const Log *log, Error *error)
{
    for (int p = 0; p < grid->patch_count; p++)
        if (grid->patches[p].kind == BOUNDARY_UNSET) return STATUS_OK;
    Survey survey;
    Status status = survey_create(&survey, grid, &settings->flow, error);
    if (status == STATUS_OK) status = settle(grid, &survey, settings, log, error);
    survey_release(&survey);
    return status;
}
