/* A point vortex in Prandtl and Glauert's linear flow, as in Thomas and Salas (AIAA J. 24, 1986).
 * The doublet of the pitching moment is added, so that the vortex's place hardly matters. */
#include "burble/flow/boundary/vortex.h"

#include <stdlib.h>

#include "burble/base/memory.h"

/* The theory is for small disturbances; a start's first forces may be far from that. */
#define MAX_DISTURBANCE 0.2

typedef struct {
    Vec3 center;                /* of the walls, in the solver's frame */
    double radius;              /* from there to the nearest face of the far field */
    double circulation, moment; /* clockwise, and its first moment along the stream */
    double is_unknown;          /* 1 until a flow that has a past has shown its lift */
} Vortex;

/* The section's plane. */
typedef struct {
    Vec3 along, up;
    double speed; /* of the free stream in it */
} Axes;

static Axes axes_of(const Flow *flow)
{
    Vec3 span = vec3(0, 0, 0);
    span.at[flow->mesh->grid->span_axis] = 1;
    span = mesh_from_user(flow->mesh, span);
    const Vec3 across = vec3_cross(span, flow_freestream_velocity(flow)), up = vec3_unit(across);
    return (Axes){vec3_cross(up, span), up, fmax(vec3_norm(across), 1e-3)};
}

static Vec3 center_of_walls(const Mesh *mesh)
{
    double sums[4] = {0};
    for (int f = 0; f < mesh->wall_face_count; f++) {
        const WallFace *face = &mesh->wall_faces[f];
        Vec3 in_plane = face->area;
        in_plane.at[mesh->grid->span_axis] = 0; /* a side wall does not count */
        for (int d = 0; d < 4; d++)
            sums[d] += vec3_norm(in_plane) * (d < 3 ? face->center.at[d] : 1);
    }
    comm_sum(mesh->comm, sums, COUNT_OF(sums));
    return mesh_from_user(mesh, vec3_scale(1 / sums[3], vec3(sums[0], sums[1], sums[2])));
}

static double nearest_far_field(const Flow *flow, Vec3 center)
{
    const Mesh *mesh = flow->mesh;
    const Axes axes = axes_of(flow);
    double nearness = 0;
    for (size_t c = 0; c < mesh->ghosts->column_count; c++) {
        const BoundaryColumn *column = &mesh->ghosts->columns[c];
        if (!mesh->grid->patches[column->patch].has_vortex || !column_is_own(column, mesh))
            continue;
        const Vec3 arm = vec3_sub(boundary_position(flow, column), center);
        nearness = fmax(nearness, 1 / hypot(vec3_dot(arm, axes.along), vec3_dot(arm, axes.up)));
    }
    comm_max(mesh->comm, &nearness, 1);
    return 1 / nearness;
}

void *vortex_create(const Flow *flow, const Case *settings)
{
    Vortex *vortex = NEW(Vortex, 1);
    vortex->center = center_of_walls(flow->mesh);
    vortex->radius = nearest_far_field(flow, vortex->center);
    vortex->is_unknown = settings->initial.kind == INITIAL_FILE;
    return vortex;
}

/* The circulation and its moment that the walls' loads stand for (Kutta and Joukowski). */
static void measure_lift(const Vortex *vortex, const Flow *flow, double sums[2])
{
    const Mesh *mesh = flow->mesh;
    const Axes axes = axes_of(flow);
    WallLoad *loads = NEW(WallLoad, mesh->wall_face_count);
    flow_wall_loads(flow, loads);
    sums[0] = sums[1] = 0;
    for (int f = 0; f < mesh->wall_face_count; f++) {
        const WallFace *face = &mesh->wall_faces[f];
        const Vec3 friction = vec3_scale(vec3_norm(face->area), loads[f].friction);
        const Vec3 force = mesh_from_user(
            mesh, vec3_add_scaled(friction, flow->gas.pressure - loads[f].pressure, face->area));
        const Vec3 arm = vec3_sub(mesh_from_user(mesh, face->center), vortex->center);
        const double lift = vec3_dot(force, axes.up) / (axes.speed * mesh->grid->span);
        sums[0] += lift;
        sums[1] += lift * vec3_dot(arm, axes.along);
    }
    free(loads);
    comm_sum(mesh->comm, sums, 2);
}

/* In time, the circulation round the far field changes only as shed vorticity leaves, so it follows
 * the lift with the delay of that passage. */
double vortex_follow_lift(void *own, Flow *flow, StepPlan plan)
{
    Vortex *vortex = own;
    double now[2];
    measure_lift(vortex, flow, now);
    const bool is_steady = plan.method == METHOD_STEADY;
    const double weight =
        is_steady || vortex->is_unknown != 0 ? 1 : -expm1(-plan.dt / vortex->radius);
    const double change = fabs(now[0] - vortex->circulation) / (2 * M_PI * vortex->radius);
    vortex->circulation += weight * (now[0] - vortex->circulation);
    vortex->moment += weight * (now[1] - vortex->moment);
    vortex->is_unknown = 0;
    return is_steady ? change : 0;
}

void vortex_register_state(void *own, SavedState *state)
{
    Vortex *vortex = own;
    saved_state_add_scalar(state, "Circulation", &vortex->circulation);
    saved_state_add_scalar(state, "CirculationMoment", &vortex->moment);
    saved_state_add_scalar(state, "CirculationUnknown", &vortex->is_unknown);
}

/* With z = x + i beta y, beta u - i v = i beta (circulation / z + moment / z^2) / (2 pi). */
static Vec3 induced_velocity(const Vortex *vortex, const Flow *flow, Vec3 position)
{
    const Axes axes = axes_of(flow);
    const double mach_squared = axes.speed * axes.speed / (flow->gas.gamma * flow->gas.pressure);
    const double beta = sqrt(1 - mach_squared);
    const Vec3 arm = vec3_sub(position, vortex->center);
    const double x = vec3_dot(arm, axes.along), y = beta * vec3_dot(arm, axes.up);
    const double squared = x * x + y * y, doublet = vortex->moment / squared;
    const double u = (vortex->circulation * y + doublet * 2 * x * y) / beta;
    const double v = -(vortex->circulation * x + doublet * (x * x - y * y));
    const Vec3 velocity = vec3_scale(beta / (2 * M_PI * squared),
                                     vec3_add_scaled(vec3_scale(u, axes.along), v, axes.up));
    return vec3_scale(MAX_DISTURBANCE / fmax(vec3_norm(velocity), MAX_DISTURBANCE), velocity);
}

/* It has the free stream's total enthalpy and entropy. */
BoundaryState vortex_stream(const void *own, const Flow *flow, Vec3 position)
{
    BoundaryState state = boundary_freestream(flow);
    const Vec3 induced = induced_velocity(own, flow, position);
    const double gain = vec3_dot(induced, vec3_add_scaled(state.velocity, 0.5, induced));
    const double temperature = 1 - gain / flow->gas.enthalpy;
    state.velocity = vec3_add(state.velocity, induced);
    state.density = pow(temperature, flow->gas.energy_factor);
    state.pressure *= state.density * temperature;
    return state;
}
