/* Watches a run: measures each step, and keeps the history and the running statistics. It only
 * reads the flow. */
#ifndef BURBLE_MONITOR_MONITOR_H
#define BURBLE_MONITOR_MONITOR_H

#include "burble/monitor/averages.h"
#include "burble/monitor/history.h"
#include "burble/monitor/probes.h"
#include "burble/monitor/spectra.h"
#include "burble/monitor/walls.h"

/* Counts over the whole run. They are doubles because checkpoints store doubles. */
typedef struct {
    double retries, fallback_faces;
    double missed_steps; /* time steps that fell short of their residual drop */
} Tally;

/* The stretch of time that the field and surface statistics cover. */
typedef struct {
    double first_time; /* at the end of its first step */
    double duration;   /* zero until that step */
} Window;

typedef struct {
    const Case *settings;
    const Mesh *mesh;
    const Flow *flow;
    const ProbeSite *sites;
    double *probe_values; /* PRIMITIVES for each probe */
    HistoryRow last;      /* of the last step, or of the initial field */
    History history;      /* only rank 0's has rows */
    Tally tally;
    Window window;
    Averages averages;
    Walls walls;
    Spectra spectra;
} Monitor;

/* `sites` has an entry for each of the case's probes. */
Monitor monitor_create(const Case *settings, const Mesh *mesh, const Flow *flow,
                       const ProbeSite *sites);
void monitor_release(Monitor *monitor);

/* Collective. Measures the flow that the run starts or resumes from. */
void monitor_begin(Monitor *monitor, const March *march);
/* Collective, with one reduction unless a spectrum is due. Records the step just taken. */
void monitor_record(Monitor *monitor, const StepReport *report, bool is_last);

static inline bool monitor_is_averaging(const Monitor *monitor)
{
    return monitor->window.duration > 0;
}

#endif
