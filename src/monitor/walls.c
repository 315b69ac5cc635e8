#include "burble/monitor/walls.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/monitor/forces.h"
#include "burble/monitor/moments.h"
#include "burble/parallel/gather.h"

const char *wall_column_name(WallColumn column)
{
    static const char *const names[WALL_COLUMNS] = {
        "x",       "y",      "z",       "cp",     "cf",        "yplus",     "mach_isentropic",
        "cf_x",    "cf_y",   "cf_z",    "block",  "i",         "j",         "k",
        "cp_mean", "cp_rms", "cf_mean", "cf_rms", "cf_x_mean", "cf_y_mean", "cf_z_mean"};
    return names[column];
}

/* The first row of each patch, then the number of rows. */
static int64_t *first_rows(const Grid *grid)
{
    int64_t *first = NEW(int64_t, grid->patch_count + 1);
    for (int n = 0; n < grid->patch_count; n++) {
        const Patch *patch = &grid->patches[n];
        const bool is_wall = patch->kind == BOUNDARY_WALL || patch->kind == BOUNDARY_SLIP;
        first[n + 1] = first[n] + (is_wall ? box_count(patch->region.cells) : 0);
    }
    return first;
}

Walls walls_create(const Mesh *mesh, const Case *settings)
{
    const Grid *grid = mesh->grid;
    int64_t *first = first_rows(grid);
    const Walls walls = {mesh, settings->flow, NEW(WallLoad, mesh->wall_face_count),
                         NEW(WallRow, mesh->wall_face_count), first[grid->patch_count]};
    for (int n = 0; n < mesh->wall_face_count; n++) {
        const WallFace *face = &mesh->wall_faces[n];
        const FaceRegion *region = &grid->patches[face->patch].region;
        WallRow *row = &walls.rows[n];
        row->row = first[face->patch] + box_offset(region->cells, face->cell);
        row->values[WALL_BLOCK] = region->block + 1;
        for (int axis = 0; axis < 3; axis++)
            row->values[WALL_I + axis] = face->cell.at[axis] + 1;
    }
    free(first);
    return walls;
}

void walls_release(Walls *walls)
{
    free(walls->loads);
    free(walls->rows);
    *walls = (Walls){0};
}

void walls_measure(Walls *walls, const Flow *flow, const FlowSettings *stream)
{
    walls->stream = *stream;
    flow_wall_loads(flow, walls->loads);
}

/* Of an expansion from the free stream's total pressure; zero above that pressure. */
static double isentropic_mach(const FlowSettings *settings, double pressure)
{
    const double gamma = settings->gamma, mach = settings->mach;
    const double total_temperature = 1 + 0.5 * (gamma - 1) * mach * mach;
    const double temperature = pow(pressure * gamma * mach * mach, (gamma - 1) / gamma);
    return sqrt(fmax(0, 2 / (gamma - 1) * (total_temperature / temperature - 1)));
}

/* The columns that have statistics. */
static void set_coefficients(double *values, const FlowSettings *settings, Vec3 stream,
                             const WallFace *face, const WallLoad *load)
{
    const Vec3 normal = vec3_unit(face->area);
    const Vec3 shear = vec3_add_scaled(load->friction, -vec3_dot(load->friction, normal), normal);
    values[WALL_CP] = pressure_coefficient(settings, load->pressure);
    values[WALL_CF] = (vec3_dot(shear, stream) < 0 ? -2 : 2) * vec3_norm(shear);
    for (int axis = 0; axis < 3; axis++)
        values[WALL_CF_X + axis] = 2 * shear.at[axis];
}

void wall_row_evaluate(WallRow *row, const FlowSettings *settings, const WallFace *face,
                       const WallLoad *load)
{
    double *values = row->values;
    for (int axis = 0; axis < 3; axis++)
        values[WALL_X + axis] = face->center.at[axis];
    set_coefficients(values, settings, freestream_direction(settings), face, load);
    const double stress = 0.5 * fabs(values[WALL_CF]);
    values[WALL_YPLUS] =
        stress == 0 ? 0 : face->distance * sqrt(load->density * stress) / load->viscosity;
    values[WALL_ISENTROPIC_MACH] = isentropic_mach(settings, load->pressure);
}

static void update(double value, double *mean, double *variance, double share)
{
    const double deviation = value - *mean;
    if (variance) *variance = covariance_updated(*variance, deviation, deviation, share);
    *mean = mean_updated(*mean, deviation, share);
}

void walls_average(Walls *walls, double share)
{
    const FlowSettings *settings = &walls->stream;
    const Vec3 stream = freestream_direction(settings);
    for (int n = 0; n < walls->mesh->wall_face_count; n++) {
        double *values = walls->rows[n].values;
        set_coefficients(values, settings, stream, &walls->mesh->wall_faces[n], &walls->loads[n]);
        update(values[WALL_CP], &values[WALL_CP_MEAN], &values[WALL_CP_RMS], share);
        update(values[WALL_CF], &values[WALL_CF_MEAN], &values[WALL_CF_RMS], share);
        for (int axis = 0; axis < 3; axis++)
            update(values[WALL_CF_X + axis], &values[WALL_CF_X_MEAN + axis], NULL, share);
    }
}

double *walls_gather(Walls *walls)
{
    const Mesh *mesh = walls->mesh;
    for (int n = 0; n < mesh->wall_face_count; n++) {
        WallRow *row = &walls->rows[n];
        wall_row_evaluate(row, &walls->stream, &mesh->wall_faces[n], &walls->loads[n]);
        if (mesh->grid->dimension == 2) row->values[WALL_Z] = 0;
    }
    size_t count = 0;
    WallRow *rows = comm_gather_to_root(mesh->comm, walls->rows, (size_t)mesh->wall_face_count,
                                        sizeof *rows, &count);
    if (!rows) return NULL;
    double *table = NEW(double, WALL_COLUMNS * walls->total_rows);
    for (size_t n = 0; n < count; n++)
        for (int column = 0; column < WALL_COLUMNS; column++)
            table[column * walls->total_rows + rows[n].row] = rows[n].values[column];
    free(rows);
    return table;
}

void walls_take_roots(const Walls *walls, double *table)
{
    double *cp = table + WALL_CP_RMS * walls->total_rows;
    double *cf = table + WALL_CF_RMS * walls->total_rows;
    for (int64_t row = 0; row < walls->total_rows; row++) {
        cp[row] = sqrt(cp[row]);
        cf[row] = sqrt(cf[row]);
    }
}

void walls_restore(Walls *walls, WallColumn column, const double *values)
{
    for (int n = 0; n < walls->mesh->wall_face_count; n++)
        walls->rows[n].values[column] = values[walls->rows[n].row];
}
