#include "burble/flow/boundary/open_boundary.h"

#define MAX_IMPEDANCE_RATIO 3.0

static double sound_speed(const Flow *flow, const BoundaryState *state)
{
    return sqrt(flow->gas.gamma * state->pressure / state->density);
}

/* Each characteristic takes its value from the side that it comes from. They are linearised in
 * pressure and normal velocity, so a wake leaves without disturbing either. */
static BoundaryState far_field(const BoundaryFace *face, BoundaryState inside)
{
    const Flow *flow = face->flow;
    const Vec3 normal = face->column->normal;
    const double own_speed = vec3_dot(boundary_velocity(flow, face->column), normal);
    const BoundaryState outside = boundary_freestream(flow);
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
    const double pressure =
        fmax(outside.pressure + impedance * (speed - speed_outside), 0.1 * state.pressure);
    state.density *= 1 + (pressure / state.pressure - 1) / flow->gas.gamma;
    state.pressure = pressure;
    state.velocity =
        vec3_add_scaled(state.velocity, speed - vec3_dot(state.velocity, normal), normal);
    return state;
}

/* Total pressure, total temperature and direction from outside, and the speed from inside. The
 * direction is the free stream's, or the normal where that would not enter. */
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
    if (vec3_dot(direction, normal) > -0.1) direction = vec3_scale(-1, normal);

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

/* Im and Zha's: the pressure is given, and the rest has no gradient. */
static BoundaryState outflow(const BoundaryFace *face, BoundaryState inside)
{
    const Flow *flow = face->flow;
    if (vec3_dot(inside.velocity, face->column->normal) < sound_speed(flow, &inside))
        inside.pressure =
            flow->gas.pressure * (face->values->pressure > 0 ? face->values->pressure : 1);
    return inside;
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
const BoundaryCondition freestream_boundary = {PASSAGE_OPEN, .state = freestream};
const BoundaryCondition inflow_boundary = {PASSAGE_OPEN, .state = inflow};
const BoundaryCondition outflow_boundary = {PASSAGE_OPEN, .state = outflow};
const BoundaryCondition extrapolated_boundary = {PASSAGE_OPEN, .state = extrapolate};
