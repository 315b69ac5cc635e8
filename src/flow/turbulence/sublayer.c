/* A face's share of the error is its difference of 1 / d^2 less the first two terms of that
 * difference's Taylor series in d, whose sum over the faces is the exact Laplacian. So the error is
 * exact over a plane wall at any stretching, and at edges and in corners it still vanishes with the
 * cells' size. */
#include "burble/flow/turbulence/sublayer.h"

#include "burble/base/memory.h"
#include "burble/flow/turbulence/around.h"
#include "burble/mesh/ghosts.h"
#include "burble/mesh/metrics.h"
#include "burble/physics/sst.h"

/* The least ratio of a neighbour's distance to a cell's: that of a second cell three times as high
 * as the first. A nearer neighbour lies round an edge, where convection decides omega. */
#define MIN_DISTANCE_RATIO 0.2

/* Each of these is over the cell's own 1 / d^2. `rise` is the neighbour's distance over the cell's,
 * less one. The face lies `share` of the way to the neighbour. */
static double taylor_terms(double rise, double share)
{
    return -2 * rise + 6 * share * rise * rise;
}

static double error_between_cells(double rise, double share)
{
    return 1 / ((1 + rise) * (1 + rise)) - 1 - taylor_terms(rise, share);
}

/* The ghost mirrors the cell about the wall's value. */
static double error_on_wall(void)
{
    return 2 * (SST_WALL_OMEGA_FACTOR - 1) - taylor_terms(-2, 0.5);
}

static double excess_across(const Piece *piece, const Field *around, Index cell, int axis)
{
    const Vec3 areas[2] = {
        metric_vector(&piece->metrics, metric_area(axis), cell),
        metric_vector(&piece->metrics, metric_area(axis), index_moved(cell, axis, 1))};
    const double volume = piece_cell_volume(piece, cell);
    const double half_height = volume / (vec3_norm(areas[0]) + vec3_norm(areas[1]));
    const Real *distance = field_at(around, AROUND_DISTANCE, cell);
    double sum = 0;
    for (int ahead = 0; ahead < 2; ahead++) {
        const double ratio = distance[(2 * ahead - 1) * around->stride[axis]] / *distance;
        const double area = vec3_norm(areas[ahead]);
        if (ratio == 1 || area == 0) continue;
        const Vec3 chord = metric_chord(piece, cell, axis, 1 - ahead, ahead);
        const double gap = fmax(fabs(vec3_dot(chord, areas[ahead])) / area, half_height);
        sum += area / gap *
               error_between_cells(fmax(ratio, MIN_DISTANCE_RATIO) - 1, half_height / gap);
    }
    return sum / (volume * *distance * *distance);
}

static Box stored_cells(const Piece *piece, const Field *field)
{
    return box_of_size(
        index_of(piece->size.i, piece->size.j, field->stride[2] == 0 ? 1 : piece->size.k));
}

static void add_wall(const Mesh *mesh, const WallFace *wall, const Field *excess)
{
    const Piece *piece = &mesh->pieces[wall->piece];
    const Index cell = mesh->ghosts->columns[wall->column].inside;
    if (!box_contains(stored_cells(piece, excess), cell)) return;
    *field_at(excess, 0, cell) += vec3_norm(wall->area) * error_on_wall() /
                                  (2 * pow(wall->distance, 3) * piece_cell_volume(piece, cell));
}

Field *sublayer_excess_create(const Mesh *mesh)
{
    Field *around = around_create(mesh, 1);
    Field *excess = NEW(Field, mesh->piece_count + 1); /* a rank may have no piece */
    for (int p = 0; p < mesh->piece_count; p++) {
        const Piece *piece = &mesh->pieces[p];
        const bool is_uniform = piece_is_uniform_in_k(piece) && piece->wall_distance.stride[2] == 0;
        excess[p] =
            field_create((FieldShape){piece->size, .variables = 1, .uniform_in_k = is_uniform});
        FOR_EACH_INDEX (cell, stored_cells(piece, &excess[p]))
            for (int axis = 0; axis < mesh->dims; axis++)
                *field_at(&excess[p], 0, cell) += excess_across(piece, &around[p], cell, axis);
    }
    for (int f = 0; f < mesh->wall_face_count; f++) {
        const WallFace *wall = &mesh->wall_faces[f];
        if (mesh->grid->patches[wall->patch].kind == BOUNDARY_WALL)
            add_wall(mesh, wall, &excess[wall->piece]);
    }
    mesh_release_fields(mesh, around);
    return excess;
}
