/* A line or a plane of interpolated points. Each rank keeps the statistics of its own points, so a
 * step needs no message. */
#ifndef BURBLE_MONITOR_SAMPLE_POINTS_H
#define BURBLE_MONITOR_SAMPLE_POINTS_H

#include "burble/monitor/monitor.h"

typedef struct PointSample PointSample;

/* Collective. Finds the points, and logs how many are outside the grid; it fails if all are. The
 * message of a failure goes on from the sample's name. Release the sample even then. */
Status point_sample_create(PointSample **self, const SampleSettings *settings, const Grid *grid,
                           const Split *split, const Comm *comm, const Log *log, Error *error);
void point_sample_release(PointSample *self);
/* Must come before the calls below. */
void point_sample_attach(PointSample *self, const Watch *watch);

/* For a step within the window of statistics. */
void point_sample_average(PointSample *self, const MonitorStep *step);
/* Collective. */
void point_sample_write(PointSample *self, const char *file, Output *output);
void point_sample_summarize(const PointSample *self, Output *output);

/* As a monitor's. */
void point_sample_register_state(PointSample *self, SavedState *state);
void point_sample_before_save(PointSample *self);
void point_sample_after_load(PointSample *self);

#endif
