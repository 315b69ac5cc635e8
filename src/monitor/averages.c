#include "burble/monitor/averages.h"

#include "burble/monitor/moments.h"
#include "burble/monitor/primitives.h"

/* The means come first, in the order of the primitives. */
enum { RHO, U, V, W, P, RHO_RHO, UU, VV, WW, PP, UV, UW, VW };

static const struct {
    const char *name;
    int first, second; /* the primitives of a covariance */
} arrays[AVERAGE_ARRAYS] = {
    [RHO] = {.name = "MeanDensity"},   [U] = {.name = "MeanVelocityX"},
    [V] = {.name = "MeanVelocityY"},   [W] = {.name = "MeanVelocityZ"},
    [P] = {.name = "MeanPressure"},    [RHO_RHO] = {"VarianceDensity", RHO, RHO},
    [UU] = {"ReynoldsStressUU", U, U}, [VV] = {"ReynoldsStressVV", V, V},
    [WW] = {"ReynoldsStressWW", W, W}, [PP] = {"VariancePressure", P, P},
    [UV] = {"ReynoldsStressUV", U, V}, [UW] = {"ReynoldsStressUW", U, W},
    [VW] = {"ReynoldsStressVW", V, W},
};

static const struct {
    int array;
    const char *root_name; /* given if the output is the array's square root */
} outputs[AVERAGE_OUTPUTS] = {
    {RHO, NULL},
    {U, NULL},
    {V, NULL},
    {W, NULL},
    {P, NULL},
    {RHO_RHO, "RmsDensity"},
    {UU, "RmsVelocityX"},
    {VV, "RmsVelocityY"},
    {WW, "RmsVelocityZ"},
    {PP, "RmsPressure"},
    {UU, NULL},
    {VV, NULL},
    {WW, NULL},
    {UV, NULL},
    {UW, NULL},
    {VW, NULL},
};

static Field *storage(Averages *averages)
{
    if (!averages->fields) averages->fields = mesh_create_fields(averages->mesh, AVERAGE_ARRAYS);
    return averages->fields;
}

void averages_release(Averages *averages)
{
    if (averages->fields) mesh_release_fields(averages->mesh, averages->fields);
    averages->fields = NULL;
}

static void add_row(const Field *field, const Flow *flow, int piece, Index start, int length,
                    double share)
{
    const double *now[PRIMITIVES];
    double *means[PRIMITIVES];
    for (int n = 0; n < PRIMITIVES; n++) {
        now[n] = primitive_at(flow, (Quantity)n, piece, start);
        means[n] = field_at(field, n, start);
    }
    for (int n = PRIMITIVES; n < AVERAGE_ARRAYS; n++) {
        const double *a = now[arrays[n].first], *mean_a = means[arrays[n].first];
        const double *b = now[arrays[n].second], *mean_b = means[arrays[n].second];
        double *covariance = field_at(field, n, start);
#pragma omp simd
        for (int i = 0; i < length; i++)
            covariance[i] =
                covariance_updated(covariance[i], a[i] - mean_a[i], b[i] - mean_b[i], share);
    }
    for (int n = 0; n < PRIMITIVES; n++) {
        const double *value = now[n];
        double *mean = means[n];
#pragma omp simd
        for (int i = 0; i < length; i++)
            mean[i] = mean_updated(mean[i], value[i] - mean[i], share);
    }
}

void averages_add(Averages *averages, const Flow *flow, double share)
{
    const Mesh *mesh = averages->mesh;
    const Field *fields = storage(averages);
    for (int piece = 0; piece < mesh->piece_count; piece++) {
        const Index size = mesh->pieces[piece].size;
        for (int j = 0; j < size.j; j++)
            for (int k = 0; k < size.k; k++)
                add_row(&fields[piece], flow, piece, index_of(0, j, k), size.i, share);
    }
}

CellArray averages_array(Averages *averages, int which)
{
    return (CellArray){arrays[which].name, storage(averages), which};
}

const char *averages_output_name(int which)
{
    return outputs[which].root_name ? outputs[which].root_name : arrays[outputs[which].array].name;
}

void averages_output(const void *averages, int which, int piece, double *values)
{
    const Averages *self = averages;
    const CellArray array = {averages_output_name(which), self->fields, outputs[which].array};
    mesh_export(self->mesh, piece, array, values);
    if (!outputs[which].root_name) return;
    const int64_t count = box_count(self->mesh->pieces[piece].cells);
    for (int64_t n = 0; n < count; n++)
        values[n] = sqrt(values[n]);
}
