#include "burble/flow/source/trips.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/flow/boundary/wall_stress.h"
#include "burble/flow/motion.h"
#include "burble/physics/sa.h"

typedef struct {
    Vec3 point; /* in the user's axes, with no component along the span */
    double spacing, vorticity;
    double area;            /* of the wall faces that touch it, on all ranks */
    int *faces, face_count; /* this rank's */
} Trip;

typedef struct {
    int span_axis; /* the user's */
    Trip *list;
    int count;
} Trips;

/* A wall face as seen along the span: its longest edge. */
typedef struct {
    Vec3 start, along;
} Segment;

static Segment segment_of(const WallFace *face, int span_axis)
{
    Segment longest = {0};
    for (int n = 0; n < 4; n++) {
        Segment edge = {face->quad.corners[n],
                        vec3_sub(face->quad.corners[(n + 1) % 4], face->quad.corners[n])};
        edge.start.at[span_axis] = edge.along.at[span_axis] = 0;
        if (vec3_norm(edge.along) > vec3_norm(longest.along)) longest = edge;
    }
    return longest;
}

static Vec3 segment_nearest(Segment segment, Vec3 point)
{
    const double share = vec3_dot(vec3_sub(point, segment.start), segment.along) /
                         vec3_dot(segment.along, segment.along);
    return vec3_add_scaled(segment.start, fmin(fmax(share, 0), 1), segment.along);
}

/* An end plate, which faces along the span, cannot. */
static bool can_hold_trip(const Mesh *mesh, const WallFace *face, int span_axis)
{
    return mesh->grid->patches[face->patch].kind == BOUNDARY_WALL &&
           fabs(face->area.at[span_axis]) < 0.9 * vec3_norm(face->area);
}

/* Collective. Ties go by an oblique direction, and so not by the order of the faces. NaN if there
 * is no wall. */
static Vec3 nearest_on_wall(const Mesh *mesh, int span_axis, Vec3 position)
{
    Vec3 *candidates = NEW(Vec3, mesh->wall_face_count);
    size_t own_count = 0, count;
    for (const WallFace *face = mesh->wall_faces;
         face && face < mesh->wall_faces + mesh->wall_face_count; face++)
        if (can_hold_trip(mesh, face, span_axis))
            candidates[own_count++] = segment_nearest(segment_of(face, span_axis), position);
    Vec3 *all = comm_gather_all(mesh->comm, candidates, own_count, sizeof(Vec3), &count);
    Vec3 nearest = vec3(NAN, NAN, NAN);
    double smallest = INFINITY;
    for (size_t n = 0; n < count; n++) {
        const Vec3 gap = vec3_sub(all[n], position);
        const double distance = vec3_norm(gap) - 1e-9 * vec3_dot(gap, vec3(0.23, 0.81, 0.81));
        if (distance >= smallest) continue;
        smallest = distance;
        nearest = all[n];
    }
    free(all);
    free(candidates);
    return nearest;
}

/* Collective. */
static Trip trip_create(const Mesh *mesh, int span_axis, Vec3 position)
{
    Trip trip = {.point = nearest_on_wall(mesh, span_axis, position)};
    double sums[2] = {0, 0};
    for (int f = 0; f < mesh->wall_face_count; f++) {
        const WallFace *face = &mesh->wall_faces[f];
        if (!can_hold_trip(mesh, face, span_axis)) continue;
        const Segment segment = segment_of(face, span_axis);
        const double length = vec3_norm(segment.along);
        if (vec3_norm(vec3_sub(segment_nearest(segment, trip.point), trip.point)) > 1e-6 * length)
            continue;
        APPEND(trip.faces, trip.face_count, f);
        sums[0] += vec3_norm(face->area);
        sums[1] += vec3_norm(face->area) * length;
    }
    comm_sum(mesh->comm, sums, 2);
    trip.area = sums[0];
    trip.spacing = sums[1] / sums[0];
    return trip;
}

static void *create(const Flow *flow, const Case *settings)
{
    const int up_axis = settings->flow.up_axis == UP_Z ? 2 : 1;
    Trips *trips = NEW(Trips, 1);
    *trips = (Trips){3 - up_axis, NEW(Trip, settings->trip_count), settings->trip_count};
    for (int n = 0; n < trips->count; n++) {
        Vec3 position = vec3(settings->trips[n].position[0], 0, 0);
        position.at[up_axis] = settings->trips[n].position[1];
        trips->list[n] = trip_create(flow->mesh, trips->span_axis, position);
    }
    return trips;
}

static void release(void *own)
{
    Trips *trips = own;
    for (int n = 0; n < trips->count; n++)
        free(trips->list[n].faces);
    free(trips->list);
    free(trips);
}

Vec3 trips_point(const Flow *flow, int trip)
{
    const Trips *trips = source_state(flow, &trip_source);
    return trips->list[trip].point;
}

static double wall_vorticity(const Flow *flow, const WallFace *face)
{
    const BoundaryColumn *wall = &flow->mesh->ghosts->columns[face->column];
    const WallStress stress = wall_stress(flow, wall);
    return vec3_norm(vec3_cross(wall->normal, stress.traction)) / stress.viscosity;
}

/* Measures the wall's vorticity at each trip, as its mean along the span. */
static void end_step(void *own, const Flow *flow)
{
    const Trips *trips = own;
    double *sums = NEW(double, trips->count);
    for (int n = 0; n < trips->count; n++) {
        for (int f = 0; f < trips->list[n].face_count; f++) {
            const WallFace *face = &flow->mesh->wall_faces[trips->list[n].faces[f]];
            sums[n] += vec3_norm(face->area) * wall_vorticity(flow, face);
        }
    }
    comm_sum(flow->mesh->comm, sums, trips->count);
    for (int n = 0; n < trips->count; n++)
        trips->list[n].vorticity = sums[n] / trips->list[n].area;
    free(sums);
}

/* The squares of a pack of cells' distance from a trip, and of their speed relative to it. */
typedef struct {
    SaTrip trip;
    Pack gap_squared, speed_squared;
} Bearing;

static Bearing bearing_of(const SourceRow *row, const Trip *trip, int span_axis, Index cell)
{
    const Flow *flow = row->flow;
    const Piece *piece = &flow->mesh->pieces[row->piece];
    const Vec3 point = mesh_from_user(flow->mesh, trip->point);
    const Vec3 shift = vec3_add_scaled(vec3_scale(-1, point), cell.k, piece->k_step);
    const Vec3 of_wall = flow->motion ? motion_velocity_at(flow->motion, point) : vec3(0, 0, 0);
    Bearing bearing = {.trip = {pack_of(trip->vorticity), pack_of(trip->spacing)}};
    for (int d = 0; d < 3; d++) {
        const Pack center = pack_load(field_at(&piece->metrics, METRIC_CENTER + d, cell));
        if ((d + flow->mesh->frame) % 3 != span_axis)
            bearing.gap_squared += pack_square(center + (Real)shift.at[d]);
        bearing.speed_squared += pack_square(
            pack_load(field_at(&row->flow->state[row->piece], STATE_VELOCITY + d, cell)) -
            (Real)of_wall.at[d]);
    }
    return bearing;
}

/* Each cell heeds the nearest trip. */
static void subtract(const void *own, const SourceRow *row)
{
    const Trips *trips = own;
    const Piece *piece = &row->flow->mesh->pieces[row->piece];
    for (Index cell = row->first; cell.i < row->count; cell.i += PACK) {
        const Pack distance = pack_load(field_at(&piece->wall_distance, 0, cell));
        Pack smallest = pack_of(INFINITY), rate = pack_of(0);
        for (int n = 0; n < trips->count; n++) {
            const Bearing to = bearing_of(row, &trips->list[n], trips->span_axis, cell);
            rate = pack_select(to.gap_squared < smallest,
                               sa_trip_source(to.trip, to.speed_squared, to.gap_squared, distance),
                               rate);
            smallest = pack_min(smallest, to.gap_squared);
        }
        Real *net = row->net + EQUATION_SCALAR * row->pitch + cell.i;
        const Pack mass = pack_load(field_at(&row->flow->state[row->piece], STATE_DENSITY, cell)) *
                          pack_load(field_at(&piece->metrics, METRIC_VOLUME, cell));
        pack_store(net, pack_load(net) - mass * rate);
    }
}

static bool is_in(const Case *settings)
{
    return settings->trip_count > 0;
}

const Source trip_source = {.is_in = is_in,
                            .hooks = {.create = create, .release = release, .end_step = end_step},
                            .subtract = subtract};
