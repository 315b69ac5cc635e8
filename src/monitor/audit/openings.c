/* Whether inlets and outlets got what was asked. It is judged by the cells beside them and by the
 * scheme's flux, never by the ghost cells, which hold what was asked whatever the flow does. */
#include "burble/monitor/audit/audit.h"

#include "burble/base/memory.h"
#include "burble/monitor/audit/fluid.h"
#include "burble/monitor/worst.h"

typedef struct {
    const Mesh *mesh;
    const Gas *gas;
    const Patch *patch;
    Fluid fluid, stream;
    Vec3 normal; /* out of the fluid */
    double area, mass_in;
    double own_speed; /* along the normal */
} Opening;

/* Of one face; or, with each term times its weight, the sum over many. */
typedef struct {
    double weight; /* zero where the demand does not apply */
    double asked, got, tolerance;
} Reading;

typedef struct {
    BoundaryKind kind;
    Reading (*read)(const Opening *at);
    const char *topic, *cause;
    bool is_total; /* what the faces got is summed, and not averaged */
} Demand;

static double given_or(double given, double otherwise)
{
    return given > 0 ? given : otherwise;
}

static bool asks_for_stream(const Opening *at)
{
    return at->patch->values.total_pressure == 0 && at->patch->values.total_temperature == 0;
}

/* A tenth of the cell's dynamic pressure, or of the free stream's. */
static double pressure_tolerance(const Opening *at)
{
    const Fluid *fluid = &at->fluid;
    const double own =
        fluid->pressure / fluid->temperature * vec3_dot(fluid->velocity, fluid->velocity);
    return 0.1 * 0.5 * fmax(own, 1) / at->gas->pressure;
}

static Reading inlet_total_pressure(const Opening *at)
{
    const double asked =
        given_or(at->patch->values.total_pressure, fluid_total_pressure(at->gas, &at->stream));
    return (Reading){fmax(at->mass_in, 0), asked, fluid_total_pressure(at->gas, &at->fluid),
                     fmax(pressure_tolerance(at), 0.1 * (asked - at->fluid.pressure))};
}

static Reading inlet_total_temperature(const Opening *at)
{
    const double asked =
        given_or(at->patch->values.total_temperature, at->stream.total_temperature);
    return (Reading){fmax(at->mass_in, 0), asked, at->fluid.total_temperature, 0.03 * asked};
}

/* The cosine of the free stream to the inward normal, below which it grazes an inlet. */
#define GRAZING 0.1

/* The mouth of a duct that the stream grazes, or does not enter, blows along its normal. */
static Reading inlet_direction(const Opening *at)
{
    const Vec3 velocity = at->fluid.velocity, stream = at->stream.velocity;
    if (-vec3_dot(stream, at->normal) < (at->patch->is_mouth ? GRAZING : 1e-6)) return (Reading){0};
    const double angle = atan2(vec3_norm(vec3_cross(velocity, stream)), vec3_dot(velocity, stream));
    return (Reading){fmax(at->mass_in, 0), 0, angle * 180 / M_PI, 3};
}

/* On a curved inlet, the few faces that the stream grazes would vanish in the mean. */
static Reading grazed_inlet_direction(const Opening *at)
{
    return -vec3_dot(at->stream.velocity, at->normal) < GRAZING ? inlet_direction(at)
                                                                : (Reading){0};
}

/* A subsonic inlet is no fault, as where flow.mach is only the scale of a nozzle's flow. */
static Reading inlet_mach(const Opening *at)
{
    const double asked = 1 / fluid_sound_speed(at->gas, &at->stream);
    const double got = vec3_norm(at->fluid.velocity) / fluid_sound_speed(at->gas, &at->fluid);
    const bool applies = asks_for_stream(at) && asked > 1 && got > 0.9;
    return (Reading){applies ? fmax(at->mass_in, 0) : 0, asked, got, 0.05 * asked};
}

/* The outlet decides the speed, so only a standstill is a fault. */
static Reading inlet_speed(const Opening *at)
{
    return (Reading){asks_for_stream(at) ? at->area : 0, 1, fmin(vec3_norm(at->fluid.velocity), 1),
                     0.98};
}

/* A supersonic exit may ignore any pressure up to that behind a normal shock. */
static Reading outlet_pressure(const Opening *at)
{
    const double gamma = at->gas->gamma, asked = given_or(at->patch->values.pressure, 1);
    const double mach = (vec3_dot(at->fluid.velocity, at->normal) - at->own_speed) /
                        fluid_sound_speed(at->gas, &at->fluid);
    const double shocked = at->fluid.pressure * (1 + 2 * gamma / (gamma + 1) * (mach * mach - 1));
    const bool is_excused = mach > 0.9 && asked <= fmax(shocked, at->fluid.pressure);
    return (Reading){at->area, asked, is_excused ? asked : at->fluid.pressure,
                     pressure_tolerance(at)};
}

static Reading stream_mass_flux(const Opening *at)
{
    const double asked = at->own_speed - vec3_dot(at->stream.velocity, at->normal);
    if (asked < 1e-6) return (Reading){0};
    return (Reading){at->area, asked, at->mass_in / at->area, 0.05};
}

static Reading duct_mass_flux(const Opening *at)
{
    return at->patch->feeds_duct ? stream_mass_flux(at) : (Reading){0};
}

/* Near the speed of sound, a passage that has choked still takes nearly the stream's mass flux. */
static Reading supersonic_entry(const Opening *at)
{
    const double asked = (at->own_speed - vec3_dot(at->stream.velocity, at->normal)) /
                         fluid_sound_speed(at->gas, &at->stream);
    const double got = (at->own_speed - vec3_dot(at->fluid.velocity, at->normal)) /
                       fluid_sound_speed(at->gas, &at->fluid);
    const bool is_inlet = at->patch->kind == BOUNDARY_FREESTREAM || at->patch->feeds_duct;
    return (Reading){is_inlet && asked > 1 ? at->area : 0, asked, got, 0.05 * asked};
}

/* Along the normal and relative to the face, in the sense that was asked for. */
static Reading supplied_speed(const Opening *at)
{
    const Supply *supply = &at->patch->values.supply;
    double asked = supply->inward;
    if (supply->kind == SUPPLY_MASS_FLOW) return (Reading){0};
    if (supply->kind == SUPPLY_STREAM)
        asked = at->own_speed - vec3_dot(at->stream.velocity, at->normal);
    if (supply->kind == SUPPLY_VECTOR)
        asked = -vec3_dot(mesh_from_user(at->mesh, supply->velocity), at->normal);
    const double got = at->own_speed - vec3_dot(at->fluid.velocity, at->normal);
    return (Reading){at->area, fabs(asked), asked < 0 ? -got : got, 0.1 * fabs(asked) + 0.01};
}

static Reading supplied_mass_flow(const Opening *at)
{
    const Supply *supply = &at->patch->values.supply;
    if (supply->kind != SUPPLY_MASS_FLOW) return (Reading){0};
    return (Reading){1, supply->inward, at->mass_in,
                     0.01 * fabs(supply->inward) + 1e-12 * at->area};
}

/* Each kind warns of its first miss only, from which the others mostly follow. */
static const Demand demands[] = {
    {BOUNDARY_INFLOW, inlet_speed, .topic = "inlet's speed",
     "the air stands still, as nothing draws it in; give the exit kind = 'outflow' and a pressure "
     "below the inlet's total pressure"},
    {BOUNDARY_INFLOW, inlet_mach, .topic = "inlet's Mach number",
     "it is choked; a supersonic stream needs kind = 'freestream'"},
    {BOUNDARY_INFLOW, grazed_inlet_direction,
     .topic = "inlet's angle to the free stream, in degrees,",
     "the stream grazes the face, which should then be a 'farfield'"},
    {BOUNDARY_INFLOW, inlet_direction, .topic = "inlet's angle to the free stream, in degrees,",
     "a body may be too close to it"},
    {BOUNDARY_INFLOW, inlet_total_pressure, .topic = "inlet's total pressure",
     "a shock or a body may be too close to it"},
    {BOUNDARY_INFLOW, inlet_total_temperature, .topic = "inlet's total temperature",
     "a heated wall or reversed flow may be too close to it"},
    {BOUNDARY_VELOCITY, supplied_speed, .topic = "speed through a 'velocity' face",
     "the passage may be choked, or a shock may stand on the face"},
    {BOUNDARY_VELOCITY, supplied_mass_flow, .topic = "mass flow into a 'velocity' face",
     "the face is choked; make it larger, or ask for less", .is_total = true},
    {BOUNDARY_OUTFLOW, outlet_pressure, .topic = "outlet's pressure",
     "a shock may stand on it, or a body may be too close to it"},
    {BOUNDARY_FREESTREAM, stream_mass_flux, .topic = "mass flux into a 'freestream' face",
     "such a face gives way to a pressure from inside, so it suits only a supersonic or "
     "undisturbed stream; move it away, or use another kind of inlet"},
    {BOUNDARY_FREESTREAM, supersonic_entry, .topic = "Mach number across a 'freestream' face",
     "a shock has reached it; move it upstream, or widen the passage"},
    {BOUNDARY_FARFIELD, duct_mass_flux, .topic = "mass flux into a duct's 'farfield' face",
     "such a face gives way to the duct's loss of pressure; make it a 'velocity'"},
    {BOUNDARY_FARFIELD, supersonic_entry, .topic = "Mach number across a duct's 'farfield' face",
     "a shock has reached it; move it upstream, or widen the passage"},
};

static Reading read_layer(const Flow *flow, const Demand *demand, const FaceFlow *face, int layer)
{
    const BoundaryColumn *column = face->column;
    const int inward = layer < column->depth ? layer : 0;
    const Index cell = index_moved(column->inside, column->axis, -inward * column->outward);
    const double area = vec3_norm(face->area);
    if (area == 0) return (Reading){0};
    return demand->read(
        &(Opening){flow->mesh, &flow->gas, &flow->mesh->grid->patches[column->patch],
                   fluid_at(flow, column->piece, cell), fluid_of_stream(flow), column->normal, area,
                   -face->out.at[EQUATION_MASS], face->swept / area});
}

/* A cell's centre is not on the face, so its difference from the next cell is allowed too. */
static Reading read_face(const Flow *flow, const Demand *demand, const FaceFlow *face)
{
    Reading reading = read_layer(flow, demand, face, 0);
    reading.tolerance += fabs(read_layer(flow, demand, face, 1).got - reading.got);
    return reading;
}

/* Patches that were asked the same are judged as one, so that the division into blocks is moot. */
static bool are_alike(const Patch *one, const Patch *other)
{
    const BoundaryValues *a = &one->values, *b = &other->values;
    return one->kind == other->kind && a->total_pressure == b->total_pressure &&
           a->total_temperature == b->total_temperature && a->pressure == b->pressure &&
           a->supply.kind == b->supply.kind && a->supply.group == b->supply.group;
}

static bool is_first_of_its_like(const Grid *grid, const Patch *patch)
{
    const Patch *first = grid->patches;
    while (!are_alike(first, patch))
        first++;
    return first == patch;
}

/* This and the next return whether they have warned. */
static bool check_like(const Flow *flow, const BoundaryFlows *flows, const Demand *demand,
                       const Patch *like, const Log *log)
{
    Reading sum = {0};
    Worst worst = worst_none();
    for (const FaceFlow *face = flows->faces; face < flows->faces + flows->count; face++) {
        const BoundaryColumn *column = face->column;
        if (!are_alike(&flow->mesh->grid->patches[column->patch], like)) continue;
        const Reading own = read_face(flow, demand, face);
        if (own.weight == 0) continue;
        sum.weight += own.weight;
        sum.asked += own.weight * own.asked;
        sum.got += own.weight * own.got;
        sum.tolerance += own.weight * own.tolerance;
        worst_note(&worst, worst_on(column, fabs(own.got - own.asked)));
    }
    comm_sum(flow->mesh->comm, (double *)&sum, sizeof sum / sizeof(double));
    if (demand->is_total) sum.got *= sum.weight;
    if (!(fabs(sum.got - sum.asked) > sum.tolerance)) return false;
    const Finding found = worst_find(flow->mesh, worst);
    log_flow_warning(log, demand->topic,
                     "a boundary did not get what was asked: the %s is %.4g, not %.4g, and is "
                     "furthest off on %s; %s",
                     demand->topic, sum.got / sum.weight, sum.asked / sum.weight, found.place,
                     demand->cause);
    return true;
}

static bool check_demand(const Flow *flow, const BoundaryFlows *flows, const Demand *demand,
                         const Log *log)
{
    const Grid *grid = flow->mesh->grid;
    for (const Patch *patch = grid->patches; patch && patch < grid->patches + grid->patch_count;
         patch++)
        if (patch->kind == demand->kind && is_first_of_its_like(grid, patch) &&
            check_like(flow, flows, demand, patch, log))
            return true;
    return false;
}

void openings_check(const Watch *watch, const BoundaryFlows *flows, const Log *log)
{
    bool has_warned[BOUNDARY_UNSET] = {false};
    for (const Demand *demand = demands; demand < demands + COUNT_OF(demands); demand++)
        if (!has_warned[demand->kind])
            has_warned[demand->kind] = check_demand(watch->flow, flows, demand, log);
}
