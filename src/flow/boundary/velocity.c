#include "burble/flow/boundary/velocity.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/flow/boundary/wall.h"
#include "burble/mesh/metrics.h"

/* For each patch, the area that its mass flow is spread over. */
static void *measure_areas(const Flow *flow, const Case *settings)
{
    (void)settings;
    const Mesh *mesh = flow->mesh;
    const Patch *patches = mesh->grid->patches;
    const int count = mesh->grid->patch_count;
    double *own = NEW(double, count), *shared = NEW(double, count);
    for (size_t c = 0; c < mesh->ghosts->column_count; c++) {
        const BoundaryColumn *column = &mesh->ghosts->columns[c];
        if (column_is_own(column, mesh))
            own[column->patch] +=
                vec3_norm(metric_vector(&mesh->pieces[column->piece].metrics,
                                        metric_area(column->axis), column_face(column)));
    }
    comm_sum(mesh->comm, own, count);
    for (int p = 0; p < count; p++)
        for (int q = 0; q < count && patches[p].values.supply.kind == SUPPLY_MASS_FLOW; q++)
            if (patches[q].values.supply.group == patches[p].values.supply.group)
                shared[p] += own[q];
    free(own);
    return shared;
}

static double density_of(const Gas *gas, double pressure, double enthalpy)
{
    return gas->gamma * gas->energy_factor * pressure / enthalpy;
}

static double sound_speed(const Gas *gas, double enthalpy)
{
    return sqrt((gas->gamma - 1) * enthalpy);
}

/* Of the fluid that enters at this speed. */
static double entering_enthalpy(const BoundaryFace *face, double speed_squared)
{
    const double enthalpy = face->flow->gas.enthalpy;
    const double total = face->values->total_temperature * enthalpy;
    return total > 0 ? fmax(total - 0.5 * speed_squared, 0.01 * total) : enthalpy;
}

/* The speed is flux * enthalpy / (enthalpy * density), so a total enthalpy gives a quadratic. */
static double entering_speed(const BoundaryFace *face, double flux, double pressure)
{
    const Gas *gas = &face->flow->gas;
    const double per_enthalpy = flux / density_of(gas, pressure, 1);
    const double total = face->values->total_temperature * gas->enthalpy;
    if (total == 0) return per_enthalpy * gas->enthalpy;
    return 2 * per_enthalpy * total / (1 + sqrt(1 + 2 * per_enthalpy * per_enthalpy * total));
}

/* Into the domain; zero unless a mass flow is given. */
static double mass_flux(const BoundaryFace *face)
{
    const double *areas = face->own;
    const Supply *supply = &face->values->supply;
    return supply->kind == SUPPLY_MASS_FLOW ? supply->inward / areas[face->column->patch] : 0;
}

/* At which the mass flow enters at the speed of sound. No lower pressure can reach the face. */
static double choking_pressure(const BoundaryFace *face)
{
    const Gas *gas = &face->flow->gas;
    const double total = face->values->total_temperature * gas->enthalpy;
    const double enthalpy = total > 0 ? 2 * total / (gas->gamma + 1) : gas->enthalpy;
    return mass_flux(face) * sound_speed(gas, enthalpy) / gas->gamma;
}

/* Suction chokes at the speed of sound. */
static double speed_of_mass_flow(const BoundaryFace *face, const BoundaryState *on_face)
{
    const double flux = mass_flux(face);
    if (flux >= 0) return entering_speed(face, flux, on_face->pressure);
    return fmax(flux / on_face->density,
                -sqrt(face->flow->gas.gamma * on_face->pressure / on_face->density));
}

/* Relative to the boundary. What the case gives moves with the grid; the free stream does not. */
static Vec3 relative_velocity(const BoundaryFace *face, const BoundaryState *on_face)
{
    const Flow *flow = face->flow;
    const Supply *supply = &face->values->supply;
    switch (supply->kind) {
    case SUPPLY_VECTOR: return mesh_from_user(flow->mesh, supply->velocity);
    case SUPPLY_NORMAL: return vec3_scale(-supply->inward, face->column->normal);
    case SUPPLY_MASS_FLOW:
        return vec3_scale(-speed_of_mass_flow(face, on_face), face->column->normal);
    default: return vec3_sub(flow_freestream_velocity(flow), boundary_velocity(flow, face->column));
    }
}

/* The pressure comes from inside, as on a wall, unless the fluid enters faster than sound. Its
 * temperature and turbulence come from where the fluid does. */
static BoundaryState on_face(const BoundaryFace *face)
{
    const Flow *flow = face->flow;
    const BoundaryColumn *column = face->column;
    BoundaryState state = boundary_inside(flow, column);
    const double pressure = fmax(wall_pressure(flow, column), choking_pressure(face));
    state.density *= pressure / state.pressure;
    state.pressure = pressure;
    const Vec3 relative = relative_velocity(face, &state);
    const double inward = -vec3_dot(relative, column->normal);
    if (inward > 1e-9 * vec3_norm(relative)) {
        const double enthalpy = entering_enthalpy(face, vec3_dot(relative, relative));
        state = boundary_freestream(flow);
        if (face->values->supply.kind == SUPPLY_MASS_FLOW ||
            inward < sound_speed(&flow->gas, enthalpy))
            state.pressure = pressure;
        state.density = density_of(&flow->gas, state.pressure, enthalpy);
    }
    state.velocity = vec3_add(relative, boundary_velocity(flow, column));
    return state;
}

/* The velocity is reflected about the face's, so that the viscous stress sees it on the face. */
static void fill(const BoundaryFace *face)
{
    const BoundaryColumn *column = face->column;
    const Field *state = &face->flow->state[column->piece];
    const BoundaryState boundary = on_face(face);
    CellState ghost = boundary_ghost(face->flow, column, &boundary);
    for (int layer = face->first_layer; layer < face->end_layer; layer++) {
        const Vec3 image = metric_vector(state, STATE_VELOCITY, column_image(column, layer));
        cell_state_set_velocity(&ghost, vec3_sub(vec3_scale(2, boundary.velocity), image));
        cell_state_write(state, column_ghost(column, layer), &ghost);
    }
}

const BoundaryCondition velocity_boundary = {PASSAGE_OPEN,
                                             .hooks = {.create = measure_areas, .release = free},
                                             .fill = fill, .on_face = on_face};
