#include "burble/flow/boundary/boundary.h"

#include "burble/flow/boundary/open_boundary.h"
#include "burble/flow/motion.h"
#include "burble/flow/turbulence/model.h"
#include "burble/mesh/metrics.h"

/* All the variables of one cell. */
typedef struct {
    double at[STATE_TURBULENCE + 2 * MAX_TURBULENCE_EQUATIONS + 1];
} CellState;

static void cell_read(const Field *state, Index cell, CellState *values)
{
    const double *first = field_at(state, 0, cell);
    for (int variable = 0; variable < state->variables; variable++)
        values->at[variable] = first[variable * state->pitch];
}

static void cell_write(const Field *state, Index cell, const CellState *values)
{
    double *first = field_at(state, 0, cell);
    for (int variable = 0; variable < state->variables; variable++)
        first[variable * state->pitch] = values->at[variable];
}

static void cell_set_velocity(CellState *values, Vec3 velocity)
{
    for (int d = 0; d < 3; d++)
        values->at[STATE_VELOCITY + d] = velocity.at[d];
}

static Vec3 velocity_at(const Field *state, Index cell)
{
    return metric_vector(state, STATE_VELOCITY, cell);
}

Vec3 boundary_velocity(const Flow *flow, const BoundaryColumn *column)
{
    if (!flow->motion) return vec3(0, 0, 0);
    const Vec3 center = metric_center(&flow->mesh->pieces[column->piece], column->inside);
    return motion_velocity_at(flow->motion,
                              vec3_add_scaled(center, column->distance[0], column->normal));
}

static void fill_mirror(const Flow *flow, const Field *state, const BoundaryColumn *column)
{
    const double own_speed = vec3_dot(boundary_velocity(flow, column), column->normal);
    for (int layer = 0; layer < column->layers; layer++) {
        CellState ghost = {0};
        cell_read(state, column_image(column, layer), &ghost);
        const Vec3 velocity = velocity_at(state, column_image(column, layer));
        const double approach = vec3_dot(velocity, column->normal) - own_speed;
        cell_set_velocity(&ghost, vec3_add_scaled(velocity, -2 * approach, column->normal));
        cell_write(state, column_ghost(column, layer), &ghost);
    }
}

/* b of the parabola u = a y + b y^2 through the first two cells, parallel to the wall. With ghosts
 * that continue it, the central viscous stencils become one-sided closures. */
static Vec3 wall_curvature(const Flow *flow, const Field *state, const BoundaryColumn *column,
                           Vec3 of_wall)
{
    const double near = column->distance[0], far = column->distance[1];
    if (flow->scheme.viscous_order == 2 || far < 2 * near) return vec3(0, 0, 0);
    const Vec3 first = vec3_sub(velocity_at(state, column->inside), of_wall);
    const Vec3 second = vec3_sub(velocity_at(state, column_image(column, 1)), of_wall);
    const Vec3 change = vec3_add_scaled(vec3_scale(1 / far, second), -1 / near, first);
    return vec3_scale(1 / (far - near),
                      vec3_add_scaled(change, -vec3_dot(change, column->normal), column->normal));
}

/* Makes a ghost's value such that its mean with the image's is `on_wall`. */
static void reflect(CellState *ghost, int variable, double on_wall)
{
    ghost->at[variable] = 2 * on_wall - ghost->at[variable];
}

static ModelOnWall model_on_wall(const Flow *flow, const Field *state, const BoundaryColumn *column,
                                 double enthalpy, double viscosity)
{
    if (!flow->model) return (ModelOnWall){0};
    const double density = flow->gas.gamma * flow->gas.energy_factor *
                           *field_at(state, STATE_PRESSURE, column->inside) / enthalpy;
    return flow->model->on_wall(viscosity, density, column->distance[0]);
}

static void fill_no_slip(const Flow *flow, const Field *state, const BoundaryColumn *column,
                         double wall_temperature)
{
    const Gas *gas = &flow->gas;
    const double wall_enthalpy = wall_temperature * gas->enthalpy;
    const double enthalpy =
        wall_enthalpy > 0 ? wall_enthalpy : *field_at(state, STATE_ENTHALPY, column->inside);
    const double viscosity = gas_viscosity(gas, pack_of(enthalpy))[0];
    const Vec3 of_wall = boundary_velocity(flow, column);
    const Vec3 curvature = wall_curvature(flow, state, column, of_wall);
    const ModelOnWall model = model_on_wall(flow, state, column, enthalpy, viscosity);
    for (int layer = 0; layer < column->layers; layer++) {
        CellState ghost = {0};
        cell_read(state, column_image(column, layer), &ghost);
        const double y = layer < 2 ? column->distance[layer] : 0; /* no stencil reads the third */
        const Vec3 mean = vec3_add_scaled(of_wall, y * y, curvature);
        cell_set_velocity(
            &ghost, vec3_sub(vec3_scale(2, mean), velocity_at(state, column_image(column, layer))));
        if (wall_enthalpy > 0) {
            reflect(&ghost, STATE_ENTHALPY, wall_enthalpy);
            ghost.at[STATE_DENSITY] = gas->gamma * gas->energy_factor * ghost.at[STATE_PRESSURE] /
                                      fmax(ghost.at[STATE_ENTHALPY], 0.5 * wall_enthalpy);
        }
        reflect(&ghost, STATE_VISCOSITY, viscosity);
        reflect(&ghost, STATE_CONDUCTIVITY, viscosity * gas->inverse_prandtl);
        for (int equation = EQUATION_TURBULENCE; equation < flow->equations; equation++) {
            reflect(&ghost, state_unknown(equation),
                    model.unknowns[equation - EQUATION_TURBULENCE]);
            reflect(&ghost, state_diffusivity(equation), model.diffusivity);
        }
        cell_write(state, column_ghost(column, layer), &ghost);
    }
}

static void fill_open(const Flow *flow, const Field *state, const BoundaryColumn *column,
                      const Patch *patch)
{
    CellState ghost = {0};
    cell_read(state, column->inside, &ghost);
    const BoundaryState inside = {ghost.at[STATE_DENSITY], ghost.at[STATE_PRESSURE],
                                  velocity_at(state, column->inside), false};
    const double own_speed = vec3_dot(boundary_velocity(flow, column), column->normal);
    const BoundaryState boundary =
        open_boundary_state(flow, patch, inside, column->normal, own_speed);
    ghost.at[STATE_DENSITY] = boundary.density;
    ghost.at[STATE_PRESSURE] = boundary.pressure;
    ghost.at[STATE_ENTHALPY] =
        flow->gas.gamma * flow->gas.energy_factor * boundary.pressure / boundary.density;
    cell_set_velocity(&ghost, boundary.velocity);
    if (boundary.from_outside)
        for (int equation = EQUATION_TURBULENCE; equation < flow->equations; equation++)
            ghost.at[state_unknown(equation)] = flow->freestream[equation];
    for (int layer = 0; layer < column->layers; layer++)
        cell_write(state, column_ghost(column, layer), &ghost);
}

BoundaryKind boundary_kind(const Flow *flow, const BoundaryColumn *column)
{
    const BoundaryKind kind = flow->mesh->grid->patches[column->patch].kind;
    return kind == BOUNDARY_WALL && !flow_is_viscous(flow) ? BOUNDARY_SLIP : kind;
}

static void fill_column(const Flow *flow, const BoundaryColumn *column)
{
    const Field *state = &flow->state[column->piece];
    const Patch *patch = &flow->mesh->grid->patches[column->patch];
    switch (boundary_kind(flow, column)) {
    case BOUNDARY_WALL: fill_no_slip(flow, state, column, patch->values.wall_temperature); break;
    case BOUNDARY_SLIP:
    case BOUNDARY_SYMMETRY: fill_mirror(flow, state, column); break;
    default: fill_open(flow, state, column, patch); break;
    }
}

/* Each variable of a column is in cache lines of its own. */
static void fetch_column(const Flow *flow, const BoundaryColumn *column)
{
    const Field *state = &flow->state[column->piece];
    const double *inner = field_at(state, 0, column_image(column, GHOSTS - 1));
    const double *outer = field_at(state, 0, column_ghost(column, column->layers - 1));
    for (int variable = 0; variable < state->variables; variable++) {
        prefetch_line(inner + variable * state->pitch);
        prefetch_line(outer + variable * state->pitch);
    }
}

void boundaries_fill(const Flow *flow)
{
    enum { AHEAD = 4 };
    const Ghosts *ghosts = flow->mesh->ghosts;
    for (size_t c = 0; c < ghosts->column_count; c++) {
        if (c + AHEAD < ghosts->column_count) fetch_column(flow, &ghosts->columns[c + AHEAD]);
        fill_column(flow, &ghosts->columns[c]);
    }
}

double boundary_wall_pressure(const Flow *flow, const BoundaryColumn *column)
{
    double p[GHOSTS];
    for (int layer = 0; layer < GHOSTS; layer++)
        p[layer] =
            *field_at(&flow->state[column->piece], STATE_PRESSURE, column_image(column, layer));
    /* The bound acts only where a shock lies within the three cells. */
    const double change = (5 * (p[0] - p[1]) - 2 * (p[1] - p[2])) / 6;
    return p[0] + fmax(-0.3 * p[0], fmin(change, 0.3 * p[0]));
}
