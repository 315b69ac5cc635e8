#include "burble/flow/source/body_force.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/mesh/metrics.h"

/* Per unit volume, along the free stream. */
typedef struct {
    double mass, momentum, drag;
} Balance;

static double own_wall_drag(const Flow *flow)
{
    const Mesh *mesh = flow->mesh;
    const Vec3 stream = mesh_to_user(mesh, flow_freestream_velocity(flow));
    WallLoad *loads = NEW(WallLoad, mesh->wall_face_count);
    flow_wall_loads(flow, loads);
    double drag = 0;
    for (int f = 0; f < mesh->wall_face_count; f++) {
        const Vec3 area = mesh->wall_faces[f].area;
        drag += vec3_norm(area) * vec3_dot(loads[f].friction, stream) -
                (loads[f].pressure - flow->gas.pressure) * vec3_dot(area, stream);
    }
    free(loads);
    return drag;
}

static Balance balance_of(const Flow *flow)
{
    const Vec3 stream = flow_freestream_velocity(flow);
    const Pack along[3] = {pack_of(stream.x), pack_of(stream.y), pack_of(stream.z)};
    Pack volume = pack_of(0), mass = volume, momentum = volume;
    FOR_EACH_ROW (flow->mesh, p, first) {
        const Piece *piece = &flow->mesh->pieces[p];
        const double *row = field_at(&flow->state[p], 0, first);
        const double *volumes = field_at(&piece->metrics, METRIC_VOLUME, first);
        for (int i = 0; i < piece->size.i; i += PACK) {
            const Mask real = pack_first(piece->size.i - i);
            const Primitive cell = primitive_load(row + i, flow->state[p].pitch, 3);
            const Pack held = cell.density * pack_load(volumes + i);
            volume += pack_where(real, pack_load(volumes + i));
            mass += pack_where(real, held);
            momentum += pack_where(real, held * pack_dot(cell.velocity, along, 3));
        }
    }
    double sums[] = {pack_sum(volume), pack_sum(mass), pack_sum(momentum), own_wall_drag(flow)};
    comm_sum(flow->mesh->comm, sums, COUNT_OF(sums));
    return (Balance){sums[1] / sums[0], sums[2] / sums[0], sums[3] / sums[0]};
}

void body_force_begin_step(Flow *flow, double dt)
{
    const Balance balance = balance_of(flow);
    flow->body_force = balance.drag + 0.5 * (1 - balance.momentum) / dt;
}

static void scale_variable(const Flow *flow, int variable, double factor)
{
    FOR_EACH_ROW (flow->mesh, piece, first) {
        double *row = field_at(&flow->state[piece], variable, first);
        for (int i = 0; i < flow->mesh->pieces[piece].size.i; i++)
            row[i] *= factor;
    }
}

double body_force_restore(Flow *flow)
{
    const Balance diverged = balance_of(flow);
    scale_variable(flow, STATE_DENSITY, 1 / diverged.mass);
    scale_variable(flow, STATE_PRESSURE, 1 / diverged.mass);
    for (int d = 0; d < 3; d++)
        scale_variable(flow, STATE_VELOCITY + d, diverged.mass / fmax(diverged.momentum, 0.1));
    flow_refresh(flow);
    flow->body_force = balance_of(flow).drag;
    return fmax(fabs(diverged.mass - 1), fabs(diverged.momentum - 1));
}

void body_force_subtract_force(const Sweep *sweep, Row cells)
{
    const Flow *flow = sweep->flow;
    const double *volumes = field_at(&sweep->piece->metrics, METRIC_VOLUME, cells.first);
    for (int d = 0; d < flow->mesh->dims; d++) {
        const double force = flow->body_force * flow->freestream[EQUATION_MOMENTUM + d];
        double *net = ring_at(&sweep->net, cells.first) + (EQUATION_MOMENTUM + d) * sweep->pitch;
        for (int i = 0; i < cells.count; i += PACK)
            pack_store(net + i, pack_load(net + i) - force * pack_load(volumes + i));
    }
}
