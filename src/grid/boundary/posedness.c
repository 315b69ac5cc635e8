/* A subsonic inlet takes all but one of its values from outside, and a subsonic outlet one. A
 * supersonic inlet takes all, and a supersonic outlet none. */
#include "burble/grid/boundary/posedness.h"

#include "burble/base/memory.h"
#include "burble/grid/connect/cover.h"
#include "burble/grid/hexahedron.h"

typedef struct {
    const Survey *survey;
    const Case *settings;
    const Patch *patch;
    const PatchShape *shape;
} Suspect;

static bool grid_has(const Suspect *suspect, unsigned kinds)
{
    return (suspect->survey->kinds & kinds) != 0;
}

static double pressure_of(const Patch *patch)
{
    return patch->values.pressure > 0 ? patch->values.pressure : 1;
}

static double total_pressure_of(const Patch *patch, const FlowSettings *flow)
{
    if (patch->values.total_pressure > 0) return patch->values.total_pressure;
    return pow(1 + 0.5 * (flow->gamma - 1) * flow->mach * flow->mach,
               flow->gamma / (flow->gamma - 1));
}

static double area_of_group(const Survey *survey, int group)
{
    double area = 0;
    for (int p = 0; p < survey->grid->patch_count; p++)
        if (survey->grid->patches[p].values.supply.group == group) area += survey->shapes[p].area;
    return area;
}

/* The mean speed at which a velocity boundary lets in fluid of the free stream's density. */
static double entry_speed(const Suspect *suspect)
{
    const Supply supply = suspect->patch->values.supply;
    if (supply.kind == SUPPLY_MASS_FLOW)
        return supply.inward / area_of_group(suspect->survey, supply.group);
    if (supply.kind == SUPPLY_NORMAL) return supply.inward;
    const Vec3 velocity = supply.kind == SUPPLY_VECTOR ? supply.velocity : suspect->survey->stream;
    return -vec3_dot(velocity, suspect->shape->outward) / suspect->shape->area;
}

static bool is_inlet(const Suspect *suspect)
{
    if (suspect->patch->kind == BOUNDARY_VELOCITY) return entry_speed(suspect) > 1e-6;
    return patch_is_among(suspect->patch, KIND(INFLOW) | STREAM_KINDS);
}

static bool is_suction(const Suspect *suspect)
{
    return suspect->patch->kind == BOUNDARY_VELOCITY && entry_speed(suspect) < -1e-6;
}

/* The first patch of which the test holds; null if there is none. */
static const Patch *find(const Suspect *from, bool (*test)(const Suspect *))
{
    const Survey *survey = from->survey;
    for (int p = 0; p < survey->grid->patch_count; p++)
        if (test(&(Suspect){survey, from->settings, &survey->grid->patches[p], &survey->shapes[p]}))
            return &survey->grid->patches[p];
    return NULL;
}

static bool is_steady(const Suspect *suspect)
{
    return suspect->settings->time.method == METHOD_STEADY;
}

static bool lacks_outlet(const Suspect *suspect)
{
    return is_steady(suspect) && is_inlet(suspect) &&
           !grid_has(suspect, OUTLET_KINDS | STREAM_KINDS) && !find(suspect, is_suction);
}

static bool lacks_inlet(const Suspect *suspect)
{
    return is_steady(suspect) &&
           (patch_is_among(suspect->patch, OUTLET_KINDS) || is_suction(suspect)) &&
           !find(suspect, is_inlet);
}

/* A supersonic stream sets its own pressure, and so does a reservoir that can choke the flow. A
 * subsonic one does so only where it passes by or leaves, or if suction sets the flow. */
static bool sets_pressure(const Suspect *suspect)
{
    const FlowSettings *flow = &suspect->settings->flow;
    const double choking = pow(0.5 * (flow->gamma + 1), flow->gamma / (flow->gamma - 1));
    switch (suspect->patch->kind) {
    case BOUNDARY_OUTFLOW: return true;
    case BOUNDARY_FARFIELD:
    case BOUNDARY_FREESTREAM:
        return flow->mach > 1 || suspect->shape->max_cosine > SQUARE_ENTRY ||
               find(suspect, is_suction);
    case BOUNDARY_INFLOW:
        return total_pressure_of(suspect->patch, flow) > choking || find(suspect, is_suction);
    case BOUNDARY_VELOCITY: return flow->mach * entry_speed(suspect) > 1;
    default: return false;
    }
}

static bool lacks_pressure(const Suspect *suspect)
{
    return (suspect->patch->kind == BOUNDARY_EXTRAPOLATE || is_suction(suspect)) &&
           !grid_has(suspect, KIND(OUTFLOW)) && find(suspect, is_inlet) &&
           !find(suspect, sets_pressure);
}

static bool disturbs_stream(const Suspect *suspect)
{
    const Patch *patch = suspect->patch;
    if (patch->kind == BOUNDARY_OUTFLOW) return pressure_of(patch) != 1;
    if (patch->kind == BOUNDARY_WALL && suspect->settings->flow.viscosity != VISCOSITY_NONE)
        return true;
    return patch_is_among(patch, KIND(WALL) | KIND(SLIP)) &&
           fmax(-suspect->shape->min_cosine, suspect->shape->max_cosine) > 1e-6;
}

static bool is_fixed_duct_inlet(const Suspect *suspect)
{
    return suspect->patch->kind == BOUNDARY_FREESTREAM && suspect->settings->flow.mach < 1 &&
           shape_is_duct_inlet(suspect->shape) && find(suspect, disturbs_stream);
}

static bool caps_supersonic_stream(const Suspect *suspect)
{
    const bool is_real_stream = suspect->shape->neighbours & STREAM_KINDS ||
                                suspect->settings->grid.kind != GRID_FILE ||
                                !(suspect->shape->neighbours & CLOSED_KINDS);
    return suspect->patch->kind == BOUNDARY_INFLOW && suspect->settings->flow.mach > 1 &&
           suspect->shape->is_entered_squarely && is_real_stream;
}

static bool chokes_supersonic_stream(const Suspect *suspect)
{
    const double mach = suspect->settings->flow.mach;
    return suspect->patch->values.supply.kind == SUPPLY_MASS_FLOW && mach > 1 &&
           suspect->shape->max_cosine < -0.9 && mach * entry_speed(suspect) > 1;
}

static bool is_entered_outlet(const Suspect *suspect)
{
    const PatchShape *shape = suspect->shape;
    return patch_is_among(suspect->patch, OUTLET_KINDS) && shape->neighbours & STREAM_KINDS &&
           vec3_dot(shape->outward, suspect->survey->stream) < SQUARE_ENTRY * shape->area;
}

static bool can_push_out(const Suspect *suspect, double back_pressure)
{
    const Grid *grid = suspect->survey->grid;
    for (const Patch *patch = grid->patches; patch && patch < grid->patches + grid->patch_count;
         patch++)
        if (patch_is_among(patch, KIND(INFLOW) | STREAM_KINDS) &&
            total_pressure_of(patch, &suspect->settings->flow) > back_pressure)
            return true;
    return grid_has(suspect, KIND(VELOCITY));
}

static bool is_pushed_back(const Suspect *suspect)
{
    return suspect->patch->kind == BOUNDARY_OUTFLOW && is_steady(suspect) &&
           grid_has(suspect, KIND(INFLOW) | STREAM_KINDS) &&
           !can_push_out(suspect, pressure_of(suspect->patch));
}

static bool is_collapsed_wall(const Suspect *suspect)
{
    return suspect->patch->kind == BOUNDARY_WALL && !suspect->shape->is_span_end &&
           suspect->settings->flow.viscosity != VISCOSITY_NONE &&
           suspect->shape->min_share < COLLAPSED_SHARE;
}

static const struct {
    bool (*holds)(const Suspect *suspect);
    const char *text;
} FAULTS[] = {
    {lacks_outlet, "lets fluid in, but nothing lets it out; add an 'outflow' or a 'farfield'"},
    {lacks_inlet, "lets fluid out, but nothing lets it in; add an 'inflow', a 'velocity' or a "
                  "'farfield'"},
    {lacks_pressure, "is a subsonic outlet, and nothing sets the pressure; make it an 'outflow'"},
    {is_fixed_duct_inlet, "cannot hold a duct's subsonic inlet at both the free stream's pressure "
                          "and its speed, so another mass flow will enter; make it a 'velocity' or "
                          "an 'inflow'"},
    {caps_supersonic_stream, "lets in no more than the speed of sound, but the free stream is "
                             "supersonic; make it a 'freestream'"},
    {chokes_supersonic_stream, "lets its mass_flow in at no more than the speed of sound, but the "
                               "free stream is supersonic; give it a velocity"},
    {is_entered_outlet, "is an outlet, but the free stream enters there; make it a 'farfield', or "
                        "check flow.alpha"},
    {is_pushed_back, "has a pressure above every inlet's total pressure, so the flow would run "
                     "backward; both are relative to the free stream's static pressure"},
    {is_collapsed_wall, "has faces that have collapsed to a line, where the fluid would stick; "
                        "make those an 'axis'"},
};

void boundaries_warn_if_ill_posed(const Survey *survey, const Case *settings, const Log *log)
{
    for (int n = 0; n < COUNT_OF(FAULTS); n++) {
        const Patch *patch = find(&(Suspect){survey, .settings = settings}, FAULTS[n].holds);
        if (patch)
            log_warning(log, "the boundaries are ill-posed: the %s boundary '%s' (%s) %s",
                        boundary_kind_name(patch->kind), patch->name,
                        region_text(survey->grid, patch->region).text, FAULTS[n].text);
    }
}
