#include "burble/flow/boundary/open_boundary.h"

#include <stdlib.h>

#include "burble/flow/boundary/vortex.h"
#include "burble/mesh/metrics.h"

#define MAX_IMPEDANCE_RATIO 3.0
/* The cosine between the free stream and the outward normal up to which an inflow follows it. */
#define MAX_LEAVING_COSINE 0.5
/* The ratio of a back pressure to the last cell's above which a shock lies between them. */
#define MAX_SMOOTH_RISE 1.05
#define MAX_BACKFLOW_MACH 0.2
/* The inward speed at which a model's scalars are wholly the outer stream's. They diffuse, so on a
 * face that lies along the stream a sharp switch would flicker with the rounding. */
#define FULL_INFLOW_SPEED 1e-3

static double sound_speed(const Flow *flow, const BoundaryState *state)
{
    return sqrt(flow->gas.gamma * state->pressure / state->density);
}

/* Each characteristic takes its value from the side that it comes from. They are linearised in
 * pressure and normal velocity, so a wake leaves without disturbing either. */
static BoundaryState characteristic(const BoundaryFace *face, BoundaryState inside,
                                    BoundaryState outside)
{
    const Flow *flow = face->flow;
    const Vec3 normal = face->column->normal;
    const double own_speed = vec3_dot(boundary_velocity(flow, face->column), normal);
    const double speed_inside = vec3_dot(inside.velocity, normal);
    const double speed_outside = vec3_dot(outside.velocity, normal);
    const double sound = sound_speed(flow, &outside);
    /* At unit density. Far above that of the slowed sound, it would unsettle the sub-iterations. */
    const double impedance = sound * fmin(MAX_IMPEDANCE_RATIO / flow->low_mach.pressure, 1);
    if (speed_outside - own_speed <= -sound) return outside;
    if (speed_inside - own_speed >= sound_speed(flow, &inside)) return inside;

    const double speed =
        0.5 * (speed_inside + speed_outside + (inside.pressure - outside.pressure) / impedance);
    BoundaryState state = speed > own_speed ? inside : outside;
    const double entering = fmax(0, fmin((own_speed - speed) / FULL_INFLOW_SPEED, 1));
    for (int t = 0; t < flow_scalar_count(flow); t++)
        state.scalars[t] = (1 - entering) * inside.scalars[t] + entering * outside.scalars[t];
    const double pressure =
        fmax(outside.pressure + impedance * (speed - speed_outside), 0.1 * state.pressure);
    state.density *= 1 + (pressure / state.pressure - 1) / flow->gas.gamma;
    state.pressure = pressure;
    state.velocity =
        vec3_add_scaled(state.velocity, speed - vec3_dot(state.velocity, normal), normal);
    return state;
}

static BoundaryState far_field(const BoundaryFace *face, BoundaryState inside)
{
    return characteristic(face, inside, boundary_freestream(face->flow));
}

/* state + factor (to - from) */
static BoundaryState shifted(BoundaryState state, double factor, const BoundaryState *from,
                             const BoundaryState *to)
{
    state.density *= 1 + factor * (to->density / from->density - 1);
    state.pressure *= 1 + factor * (to->pressure / from->pressure - 1);
    state.velocity =
        vec3_add_scaled(state.velocity, factor, vec3_sub(to->velocity, from->velocity));
    return state;
}

/* The last cells are so large that the vortex's flow changes much across them. So that change is
 * carried from the cell to the face, and on through the ghosts. */
static void fill_with_vortex(const BoundaryFace *face)
{
    const Flow *flow = face->flow;
    const BoundaryColumn *column = face->column;
    const Vec3 center = metric_center(&flow->mesh->pieces[column->piece], column->inside);
    const BoundaryState in_cell = vortex_stream(face->own, flow, center),
                        on_face = vortex_stream(face->own, flow, boundary_position(flow, column));
    const BoundaryState inside = shifted(boundary_inside(flow, column), 1, &in_cell, &on_face);
    const BoundaryState boundary = characteristic(face, inside, on_face);
    for (int layer = face->first_layer; layer < face->end_layer; layer++) {
        const BoundaryState state = shifted(boundary, 2 * layer + 1, &in_cell, &on_face);
        const CellState ghost = boundary_ghost(flow, column, &state);
        cell_state_write(&flow->state[column->piece], column_ghost(column, layer), &ghost);
    }
}

/* Total pressure, total temperature and direction from outside, and the speed from inside. */
static BoundaryState inflow(const BoundaryFace *face, BoundaryState inside)
{
    const Flow *flow = face->flow;
    const BoundaryValues values = *face->values;
    const Vec3 normal = face->column->normal;
    const Gas *gas = &flow->gas;
    const double exponent = gas->gamma * gas->energy_factor;
    const double own_total = 1 + 0.5 / gas->enthalpy;
    const double total_enthalpy =
        gas->enthalpy * (values.total_temperature > 0 ? values.total_temperature : own_total);
    const double total_pressure =
        gas->pressure *
        (values.total_pressure > 0 ? values.total_pressure : pow(own_total, exponent));
    Vec3 direction = flow_freestream_velocity(flow);
    if (flow->mesh->grid->patches[face->column->patch].is_mouth ||
        vec3_dot(direction, normal) > MAX_LEAVING_COSINE)
        direction = vec3_scale(-1, normal);

    const double sonic = sqrt(2 * total_enthalpy * (gas->gamma - 1) / (gas->gamma + 1));
    const double speed = fmax(0, fmin(vec3_dot(inside.velocity, direction), sonic));
    const double enthalpy = total_enthalpy - 0.5 * speed * speed;
    const double pressure = total_pressure * pow(enthalpy / total_enthalpy, exponent);
    BoundaryState state = boundary_freestream(flow);
    state.density = exponent * pressure / enthalpy;
    state.pressure = pressure;
    state.velocity = vec3_scale(speed, direction);
    return state;
}

/* Behind a shock that lies along the face and raises the pressure to that given (Rankine and
 * Hugoniot). Of one that would blow the fluid back, only the share that stops it is taken. */
static BoundaryState behind_shock(const BoundaryFace *face, BoundaryState state, double pressure)
{
    const double gamma = face->flow->gas.gamma, ratio = pressure / state.pressure;
    const double compression =
        ((gamma + 1) * ratio + gamma - 1) / ((gamma - 1) * ratio + gamma + 1);
    const double slowing =
        sqrt((pressure - state.pressure) * (1 - 1 / compression) / state.density);
    const Vec3 normal = face->column->normal;
    const double leaving = fmax(vec3_dot(state.velocity, normal), 0);
    const double share = leaving < slowing ? leaving / slowing : 1;
    state.velocity = vec3_add_scaled(state.velocity, -share * slowing, normal);
    state.density *= 1 + share * (compression - 1);
    state.pressure = pressure;
    return state;
}

/* Fluid that comes back at a given static pressure gains total pressure with its speed, and so
 * would run away. It may be as fast as the free stream is there. */
static BoundaryState with_bounded_backflow(const BoundaryFace *face, BoundaryState state)
{
    const Vec3 normal = face->column->normal;
    const double bound = fmin(-MAX_BACKFLOW_MACH * sound_speed(face->flow, &state),
                              vec3_dot(flow_freestream_velocity(face->flow), normal));
    const double excess = bound - vec3_dot(state.velocity, normal);
    if (excess > 0) state.velocity = vec3_add_scaled(state.velocity, excess, normal);
    return state;
}

/* Im and Zha's: the pressure is given, and the rest has no gradient. A supersonic exit feels that
 * pressure only if it is high enough to drive a shock upstream. A steep rise slows the fluid in a
 * subsonic cell too, or else that shock would lodge in it. */
static BoundaryState outflow(const BoundaryFace *face, BoundaryState inside)
{
    const Flow *flow = face->flow;
    const double gamma = flow->gas.gamma;
    const double pressure =
        flow->gas.pressure * (face->values->pressure > 0 ? face->values->pressure : 1);
    const double mach =
        vec3_dot(inside.velocity, face->column->normal) / sound_speed(flow, &inside);
    if (mach < 1) {
        inside.pressure = fmin(pressure, MAX_SMOOTH_RISE * inside.pressure);
        if (pressure > inside.pressure) inside = behind_shock(face, inside, pressure);
        return with_bounded_backflow(face, inside);
    }
    const double standing = inside.pressure * (1 + 2 * gamma / (gamma + 1) * (mach * mach - 1));
    return pressure > standing ? behind_shock(face, inside, pressure) : inside;
}

static BoundaryState freestream(const BoundaryFace *face, BoundaryState inside)
{
    (void)inside;
    return boundary_freestream(face->flow);
}

static BoundaryState extrapolate(const BoundaryFace *face, BoundaryState inside)
{
    (void)face;
    return inside;
}

const BoundaryCondition far_field_boundary = {PASSAGE_OPEN, .state = far_field};
const BoundaryCondition far_field_with_vortex = {PASSAGE_OPEN,
                                                 .hooks = {.create = vortex_create,
                                                           .release = free,
                                                           .begin_step = vortex_follow_lift,
                                                           .register_state = vortex_register_state},
                                                 .fill = fill_with_vortex};
const BoundaryCondition freestream_boundary = {PASSAGE_OPEN, .state = freestream};
const BoundaryCondition inflow_boundary = {PASSAGE_OPEN, .state = inflow};
const BoundaryCondition outflow_boundary = {PASSAGE_OPEN, .state = outflow};
const BoundaryCondition extrapolated_boundary = {PASSAGE_OPEN, .state = extrapolate};
