/* What is known at a sample's points, and the table that is made of it. */
#ifndef BURBLE_MONITOR_SAMPLE_POINT_TABLE_H
#define BURBLE_MONITOR_SAMPLE_POINT_TABLE_H

#include "burble/monitor/output.h"
#include "burble/monitor/primitives.h"

enum { POINT_COVARIANCES = 8 };

typedef struct {
    double means[PRIMITIVES], covariances[POINT_COVARIANCES];
} PointMoments;

typedef struct {
    int point;
    double now[PRIMITIVES];
    PointMoments moments;
} PointValues;

/* `share` is as in moments.h. */
void point_moments_add(PointMoments *moments, const double values[PRIMITIVES], double share);

typedef struct {
    const SampleSettings *settings;
    const FlowSettings *flow;
    Index size;                /* k counts the layers that are to be averaged */
    const PointValues *points; /* all, in order; NaN outside the grid */
    int span_axis;             /* that those layers lie along; else -1 */
    double middle;             /* of the span */
    bool has_moments;
} PointTable;

void point_table_write(const PointTable *table, const char *file, Output *output);

#endif
