/* Advances a flow, a step at a time: in physical time, or toward a steady state. */
#ifndef BURBLE_MARCH_MARCH_H
#define BURBLE_MARCH_MARCH_H

#include "burble/flow/flow.h"

typedef struct March March;

typedef struct {
    int step;
    double time; /* a steady run's stays zero */
    int subiterations;
    double residual;      /* of the density equation, sqrt(sum R^2 / V), as the step ends */
    double residual_drop; /* orders: over the step, or over a steady run */
    bool converged;       /* the drop that was asked for was reached */
    int retries; /* times that the step failed and was taken again at a higher fallback level */
    int64_t fallback_faces; /* faces that needed a safeguard in the last sub-iteration */
} StepReport;

typedef struct {
    const char *name;
    double seconds;
} KernelTime;

enum { MARCH_KERNELS = 7 };

/* Collective. Starts at step 0 and time 0 from the flow as it stands at the first march_step. */
March *march_create(Flow *flow, const Case *settings);
void march_release(March *march);
/* Collective. Refuses an explicit run that would never get anywhere. */
Status march_require_fit(const March *march, Error *error);

/* Collective. A step that cannot be taken gives STATUS_DIVERGED and a message with the step,
 * variable, block, indices and position; the flow then holds the failed field, to look at. */
Status march_step(March *march, StepReport *report, Error *error);

int march_step_count(const March *march);
double march_time(const March *march);
/* Whether the case's steps or its end time has been reached, or a steady run has converged or
 * stalled. */
bool march_is_finished(const March *march);

/* Of a steady run: every equation has reached the drop, on the scheme that was asked for. */
bool march_has_converged(const March *march);
/* The steps in which a stalled run has made no progress, or zero. */
int march_stalled_steps(const March *march);
/* Collective. Appends the equation and the cell that are furthest from converged. */
void march_locate_residual(March *march, Error *text);

/* Adds all that a checkpoint must hold, the flow's state included, for the march to go on bit for
 * bit. After loading a checkpoint into it, call march_resume. */
void march_register_state(March *march, SavedState *state);
/* Collective. The case's dt may differ from the checkpoint's. */
void march_resume(March *march);

/* This rank's time in each kernel. */
void march_kernel_times(const March *march, KernelTime times[MARCH_KERNELS]);

/* An estimate of the bytes that the mesh, flow and march take for a part. What a process takes
 * whatever its grid, for MPI and the libraries, is not in it. `planes` share one
 * plane of metrics. */
double march_bytes_needed(const Case *settings, const Grid *grid, const Part *part, int planes);

#endif
