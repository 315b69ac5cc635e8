#include "burble/monitor/sample/point_table.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/monitor/forces.h"
#include "burble/monitor/moments.h"

enum { RHO, U, V, W, P };
enum { RMS_COLUMNS = 2 }; /* the first covariances are written as their roots */

static const int pairs[POINT_COVARIANCES][2] = {{RHO, RHO}, {P, P}, {U, U}, {V, V},
                                                {W, W},     {U, V}, {U, W}, {V, W}};

enum {
    COLUMN_POSITION,
    COLUMN_NOW = COLUMN_POSITION + 3,
    COLUMN_CP = COLUMN_NOW + PRIMITIVES,
    COLUMN_TEMPERATURE,
    COLUMN_MACH,
    COLUMN_DISTANCE,
    COLUMN_DISTANCE_ACROSS,
    COLUMN_MEANS,
    COLUMN_CP_MEAN = COLUMN_MEANS + PRIMITIVES,
    COLUMN_COVARIANCES,
    COLUMNS = COLUMN_COVARIANCES + POINT_COVARIANCES
};

static const char *const names[COLUMNS] = {"x",
                                           "y",
                                           "z",
                                           "density",
                                           "u",
                                           "v",
                                           "w",
                                           "pressure",
                                           "cp",
                                           "temperature",
                                           "mach",
                                           "distance",
                                           "distance_across",
                                           "density_mean",
                                           "u_mean",
                                           "v_mean",
                                           "w_mean",
                                           "pressure_mean",
                                           "cp_mean",
                                           "density_rms",
                                           "pressure_rms",
                                           "uu",
                                           "vv",
                                           "ww",
                                           "uv",
                                           "uw",
                                           "vw"};

void point_moments_add(PointMoments *moments, const double values[PRIMITIVES], double share)
{
    double deviation[PRIMITIVES];
    for (int n = 0; n < PRIMITIVES; n++) {
        deviation[n] = values[n] - moments->means[n];
        moments->means[n] = mean_updated(moments->means[n], deviation[n], share);
    }
    for (int n = 0; n < POINT_COVARIANCES; n++)
        moments->covariances[n] = covariance_updated(
            moments->covariances[n], deviation[pairs[n][0]], deviation[pairs[n][1]], share);
}

/* Covariances are about the mean over time and span: those of the layers' means add to the mean of
 * the layers' own. */
static PointValues span_average(const PointTable *table, int row)
{
    const int layers = table->size.k;
    PointValues mean = {0};
    double within[POINT_COVARIANCES] = {0};
    for (int k = 0; k < layers; k++) {
        const PointValues *own = &table->points[row + k * table->size.i * table->size.j];
        point_moments_add(&mean.moments, own->moments.means, 1. / (k + 1));
        for (int n = 0; n < PRIMITIVES; n++)
            mean.now[n] += own->now[n] / layers;
        for (int n = 0; n < POINT_COVARIANCES; n++)
            within[n] += own->moments.covariances[n] / layers;
    }
    for (int n = 0; n < POINT_COVARIANCES; n++)
        mean.moments.covariances[n] += within[n];
    return mean;
}

static void fill_place(const PointTable *table, int row, double values[COLUMNS])
{
    const SampleSettings *settings = table->settings;
    const int i = row % table->size.i, j = row / table->size.i;
    const bool is_plane = settings->kind == SAMPLE_PLANE;
    Vec3 along = vec3(0, 0, 0), across = along;
    for (int d = 0; d < 3; d++) {
        values[COLUMN_POSITION + d] = table->middle;
        if (d == table->span_axis) continue;
        along.at[d] = (settings->to[d] - settings->from[d]) * i / (table->size.i - 1);
        if (is_plane)
            across.at[d] = (settings->across[d] - settings->from[d]) * j / (table->size.j - 1);
        values[COLUMN_POSITION + d] = settings->from[d] + along.at[d] + across.at[d];
    }
    values[COLUMN_DISTANCE] = vec3_norm(along);
    values[COLUMN_DISTANCE_ACROSS] = vec3_norm(across);
}

static void fill_flow(const PointValues *point, const FlowSettings *flow, double values[COLUMNS])
{
    const double *now = point->now, *covariances = point->moments.covariances;
    const double sound_squared = flow->gamma * now[P] / now[RHO];
    memcpy(values + COLUMN_NOW, now, sizeof point->now);
    values[COLUMN_CP] = pressure_coefficient(flow, now[P]);
    values[COLUMN_TEMPERATURE] = sound_squared * flow->mach * flow->mach;
    values[COLUMN_MACH] = vec3_norm(vec3(now[U], now[V], now[W])) / sqrt(sound_squared);
    memcpy(values + COLUMN_MEANS, point->moments.means, sizeof point->moments.means);
    values[COLUMN_CP_MEAN] = pressure_coefficient(flow, point->moments.means[P]);
    for (int n = 0; n < POINT_COVARIANCES; n++)
        values[COLUMN_COVARIANCES + n] = n < RMS_COLUMNS ? sqrt(covariances[n]) : covariances[n];
}

void point_table_write(const PointTable *table, const char *file, Output *output)
{
    const int64_t rows = (int64_t)table->size.i * table->size.j;
    double *all = NEW(double, COLUMNS *rows);
    for (int row = 0; row < rows; row++) {
        const PointValues point = span_average(table, row);
        double values[COLUMNS];
        fill_place(table, row, values);
        fill_flow(&point, table->flow, values);
        for (int column = 0; column < COLUMNS; column++)
            all[column * rows + row] = values[column];
    }
    Column columns[COLUMNS];
    int count = 0;
    for (int column = 0; column < (table->has_moments ? COLUMNS : COLUMN_MEANS); column++)
        if (column != COLUMN_DISTANCE_ACROSS || table->settings->kind == SAMPLE_PLANE)
            columns[count++] = (Column){names[column], all + column * rows};
    output_add_table(output, OUTPUT_CSV, file, (Table){columns, count, rows});
    free(all);
}
