/* A steady solver converges just as well to a wake that is unstable, and that no experiment shows.
 * A wake sheds where its reversed flow carries disturbances upstream faster than viscosity damps
 * them (Monkewitz, Phys. Fluids 31, 1988), so this looks for a large and strong one. */
#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/flow/source/sealed.h"
#include "burble/flow/state.h"
#include "burble/mesh/metrics.h"
#include "burble/monitor/monitor.h"
#include "burble/monitor/worst.h"

/* Of the reversed flow's speed and the wake's length: about what a cylinder has at its onset of
 * Re 47, and a sphere at its onset of Re 270. */
#define ONSET_PLANE 20.0
#define ONSET_SOLID 150.0
/* In lengths of the body along the stream. Less is a bubble, or the wake of a blunt base. */
#define MIN_CLEARANCE 0.05
#define MIN_SECTION 0.02

typedef struct {
    const Watch *watch;
} SheddingMonitor;

/* Where the fluid runs against the stream. */
typedef struct {
    double volume, speed;
    Finding end; /* the cell furthest downstream; its value is how far */
} Backflow;

/* The walls that end upstream of a wake's end, which leaves out those of a tunnel. */
typedef struct {
    double front, rear;
    double clearance; /* from the wake's end to any wall */
} Body;

static Backflow find_backflow(const Flow *flow)
{
    const Vec3 stream = flow_freestream_velocity(flow);
    Backflow backflow = {0};
    Worst end = worst_none();
    FOR_EACH_ROW (flow->mesh, p, first) {
        const Piece *piece = &flow->mesh->pieces[p];
        for (Index cell = first; cell.i < piece->size.i; cell.i++) {
            const double speed =
                -vec3_dot(metric_vector(&flow->state[p], STATE_VELOCITY, cell), stream);
            if (speed <= 0) continue;
            backflow.volume += piece_cell_volume(piece, cell);
            backflow.speed = fmax(backflow.speed, speed);
            worst_note(&end, (Worst){vec3_dot(metric_center(piece, cell), stream), p, cell, -1});
        }
    }
    comm_sum(flow->mesh->comm, &backflow.volume, 1);
    comm_max(flow->mesh->comm, &backflow.speed, 1);
    backflow.end = worst_find(flow->mesh, end);
    return backflow;
}

static Body find_body(const Watch *watch, const Finding *end)
{
    const Mesh *mesh = watch->mesh;
    const Vec3 stream = freestream_direction(&watch->settings->flow);
    const int patches = mesh->grid->patch_count, count = 2 * patches + 1;
    /* Minima are negated, so that one reduction serves all. */
    double *rears = NEW(double, count), *fronts = rears + patches, *clearance = fronts + patches;
    for (int n = 0; n < count; n++)
        rears[n] = -INFINITY;
    for (int f = 0; f < mesh->wall_face_count; f++) {
        const WallFace *face = &mesh->wall_faces[f];
        const double along = vec3_dot(face->center, stream);
        rears[face->patch] = fmax(rears[face->patch], along);
        fronts[face->patch] = fmax(fronts[face->patch], -along);
        const double distance = vec3_norm(vec3_sub(face->center, end->center));
        *clearance = fmax(*clearance, -distance);
    }
    comm_max(mesh->comm, rears, count);
    Body body = {INFINITY, -INFINITY, -*clearance};
    for (int patch = 0; patch < patches; patch++) {
        if (rears[patch] >= end->value) continue;
        body.front = fmin(body.front, -fronts[patch]);
        body.rear = fmax(body.rear, rears[patch]);
    }
    free(rears);
    return body;
}

/* A supersonic wake closes between shocks, and is steady. */
static Status create(MonitorNeeds *needs, Watch *watch, void *context, Error *error)
{
    (void)context, (void)error;
    const Case *settings = watch->settings;
    if (settings->time.method != METHOD_STEADY || !flow_is_viscous(watch->flow) ||
        settings->flow.mach >= 1)
        return STATUS_OK;
    SheddingMonitor *shedding = needs->self = NEW(SheddingMonitor, 1);
    shedding->watch = watch;
    return STATUS_OK;
}

static void check(void *self, bool is_end)
{
    const Watch *watch = ((const SheddingMonitor *)self)->watch;
    if (!is_end || flow_is_sealed(watch->flow)) return;
    const Grid *grid = watch->mesh->grid;
    const Backflow backflow = find_backflow(watch->flow);
    if (backflow.volume == 0) return;
    const Body body = find_body(watch, &backflow.end);
    if (body.rear < body.front) return;
    const double size = body.rear - body.front, length = backflow.end.value - body.rear;
    const double reynolds = backflow.speed * length / watch->flow->gas.viscosity;
    if (reynolds < (grid->flat || grid->extruded ? ONSET_PLANE : ONSET_SOLID) ||
        body.clearance < MIN_CLEARANCE * size ||
        backflow.volume < MIN_SECTION * size * size * grid->span)
        return;
    log_flow_warning(
        watch->log, "shedding",
        "this flow may shed vortices: its wake runs backward at up to %.2g of the free "
        "stream's speed, and closes %.3g behind the body, in %s. A steady solution of "
        "such a wake is usually unstable, and its forces are not the real means; run "
        "the whole body with time.method = 'dual'",
        backflow.speed, length, backflow.end.place);
}

const MonitorType shedding_monitor = {.create = create, .check = check};
