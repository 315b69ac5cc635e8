#include "burble/mesh/face_moments.h"

#include "burble/mesh/corners.h"
#include "burble/mesh/metrics.h"

Pivot pivot_of(const Mesh *mesh, const Case *settings)
{
    const double *center = settings->motion.center;
    const Vec3 up = settings->flow.up_axis == UP_Z ? vec3(0, 0, 1) : vec3(0, 1, 0);
    return (Pivot){mesh_from_user(mesh, vec3(center[0], center[1], center[2])),
                   mesh_from_user(mesh, vec3_cross(up, vec3(1, 0, 0)))};
}

/* A rotation's velocity is the curl of -r^2 / 2 along the axis. By Stokes' theorem its flux is a
 * sum over the face's edges, and so a cell's six cancel exactly. */
static double face_moment(const Vec3 corners[4], Pivot pivot)
{
    double moment = 0;
    for (int n = 0; n < 4; n++) {
        const Vec3 from = corners[n], to = corners[(n + 1) % 4];
        const Vec3 a = vec3_cross(pivot.direction, vec3_sub(from, pivot.point));
        const Vec3 b = vec3_cross(pivot.direction, vec3_sub(to, pivot.point));
        moment -= vec3_dot(pivot.direction, vec3_sub(to, from)) *
                  (vec3_dot(a, a) + vec3_dot(a, b) + vec3_dot(b, b)) / 6;
    }
    return moment;
}

static void measure_piece(const Mesh *mesh, Piece *piece, const Field *corners, Pivot pivot)
{
    const bool is_uniform =
        piece_is_uniform_in_k(piece) && vec3_norm(vec3_cross(piece->k_step, pivot.direction)) == 0;
    piece->face_moments = mesh_create_window_field(mesh, piece, 3, is_uniform);
    for (int axis = 0; axis < mesh->dims; axis++) {
        const Box faces = piece_stored_faces(piece, &piece->face_moments, axis);
        FOR_EACH_INDEX (face, faces) {
            const int side = face.at[axis] >= piece->size.at[axis];
            const Hexahedron shape = corners_of(corners, index_moved(face, axis, -side));
            Vec3 around[4];
            hexahedron_face(&shape, axis, side, around);
            *field_at(&piece->face_moments, axis, face) =
                piece->handedness * face_moment(around, pivot);
        }
    }
}

void face_moments_measure(Mesh *mesh, const Field *corners, Pivot pivot)
{
    for (int p = 0; p < mesh->piece_count; p++)
        measure_piece(mesh, &mesh->pieces[p], &corners[p], pivot);
}
