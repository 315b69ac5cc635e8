/* summary.json: how a run ended, its forces and what it cost. For rank 0 to call. */
#ifndef BURBLE_IO_SUMMARY_H
#define BURBLE_IO_SUMMARY_H

#include "burble/monitor/monitors.h"

/* Of this job alone, not of the jobs that it resumed. */
typedef struct {
    double setup_seconds, solve_seconds, write_seconds;
    int64_t steps, subiterations;
    KernelTime kernels[MARCH_KERNELS]; /* the mean of the ranks */
    double peak_bytes;                 /* the sum of the ranks */
} Cost;

typedef struct {
    Status status;      /* finished, stopped or diverged */
    const char *reason; /* why it stopped or diverged */
    const Monitors *monitors;
    Statistics forces[FORCE_COUNT];
    Series averaged; /* the lift over the steps that are averaged; its count may be zero */
    double strouhal; /* NaN if there is none */
    bool converged;  /* of a steady run */
    Cost cost;
} Summary;

/* On a flat grid, over one metre of span. A unit is what 1 in the other results stands for. */
typedef struct {
    Statistics lift, drag, moment; /* without averages, `mean` is the last value */
    double frequency, speed, density;
    double time_unit, force_unit, mass_flow_unit, heat_flow_unit;
} SiResults;

/* Works out the statistics of the history. */
Summary summary_create(const Monitors *monitors, Status status, const char *reason, Cost cost);
/* For a case in SI units. */
SiResults summary_in_si(const Summary *summary);
Status summary_write(const char *directory, const Summary *summary, Error *error);

/* Whether the directory has the summary of a run that finished at this step. */
bool summary_says_finished(const char *directory, int step);

#endif
