/* The monitors of a run, called together. Every call is collective unless it says otherwise. */
#ifndef BURBLE_MONITOR_MONITORS_H
#define BURBLE_MONITOR_MONITORS_H

#include "burble/monitor/monitor.h"

/* The built-in ones, ending with a null. */
extern const MonitorType *const monitor_table[];

/* Counts over the whole run. They are doubles because checkpoints store doubles. */
typedef struct {
    double retries, fallback_faces;
    double missed_steps; /* time steps that fell short of their residual drop */
} Tally;

typedef struct {
    const MonitorType *type;
    void *self;
    int first_sum;
} Monitor;

typedef struct {
    Watch watch;
    Tally tally;
    Monitor *list;
    int count, sum_count;
} Monitors;

/* `watch` has its pointers set, and the rest zero. `extra` come after the built-in monitors; the
 * list ends with a null, and may be null. They must not move, and are released even on failure. */
Status monitors_create(Monitors *monitors, Watch watch, const MonitorType *const *extra,
                       Error *error);
void monitors_release(Monitors *monitors);
/* Of the built-in ones. Not collective. */
double monitors_bytes_per_cell(const Case *settings);

/* Records the flow that a job starts or resumes from. */
void monitors_begin(Monitors *monitors, const March *march);
/* Records the step just taken, with one reduction. */
void monitors_record(Monitors *monitors, const StepReport *report, bool is_last);

void monitors_check(const Monitors *monitors, bool is_end);

/* Release what these return. The first and the last are for rank 0 alone. */
Output monitors_step_output(const Monitors *monitors);
Output monitors_results(const Monitors *monitors);
Output monitors_summary(const Monitors *monitors);

void monitors_register_state(Monitors *monitors, SavedState *state);
void monitors_before_save(const Monitors *monitors);
/* For a resumed run whose problem has changed at this time; before monitors_after_load. */
void monitors_forget_averages(Monitors *monitors, double time);
/* Between loading the scalars and series, and the arrays. */
void monitors_after_load(Monitors *monitors);

#endif
