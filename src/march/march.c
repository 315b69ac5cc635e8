#include "burble/march/march.h"

#include <stdlib.h>

#include "burble/base/clock.h"
#include "burble/base/memory.h"
#include "burble/march/diagnosis.h"
#include "burble/march/subiterate.h"

/* Counts are doubles, as a checkpoint stores them. */
typedef struct {
    double step, time;
    double dt; /* of the last step; zero if there is no level to take a difference with */
    /* Where dt last changed: times count from here, without drift. */
    double origin_step, origin_time;
} Progress;

struct March {
    Iteration iteration;
    Levels levels;
    TimeSettings settings;
    Progress progress;
    Convergence convergence;
};

March *march_create(Flow *flow, const Case *settings)
{
    March *march = NEW(March, 1);
    *march = (March){.iteration = iteration_create(flow, settings->time.method),
                     .levels = levels_create(flow, settings->time.method),
                     .settings = settings->time,
                     .convergence = convergence_at_start()};
    return march;
}

void march_release(March *march)
{
    if (!march) return;
    levels_release(&march->levels, march->iteration.flow);
    iteration_release(&march->iteration);
    free(march);
}

/* Extrapolating from a step that did not converge makes its error grow from step to step. So trust
 * rises from none, after a drop of 0.6 orders, to all, after one order. */
static double trust_in_trend(const March *march)
{
    if (march->progress.step < 5) return 0; /* until then the trend is an impulsive start's */
    return fmin(fmax(2.5 * (convergence_drop(&march->convergence) - 0.6), 0), 1);
}

/* Takes a step or a part of one. After a retry the earlier level is not trusted, and the time
 * difference is of first order. */
static bool advance(March *march, double dt, StepReport *report)
{
    Iteration *iteration = &march->iteration;
    const double start = clock_seconds();
    const double previous_dt = report->retries > 0 ? 0 : march->progress.dt;
    TimeTerm time = {0};
    if (march->settings.method == METHOD_STEADY)
        levels_save(&march->levels, iteration->flow);
    else
        time = levels_begin_step(&march->levels, iteration->flow, dt, previous_dt,
                                 trust_in_trend(march));
    iteration->seconds[KERNEL_LEVELS] += clock_seconds() - start;
    return subiterate(iteration, &march->settings, time, &march->convergence, report);
}

static void advance_clock(March *march, bool was_retried)
{
    Progress *progress = &march->progress;
    const double dt = march->settings.method == METHOD_STEADY ? 0 : march->settings.dt;
    if (dt != progress->dt) {
        progress->origin_step = progress->step;
        progress->origin_time = progress->time;
    }
    progress->dt = was_retried ? 0 : dt;
    progress->step++;
    progress->time = progress->origin_time + (progress->step - progress->origin_step) * dt;
}

/* Each retry takes what is left of the step in parts a quarter as long. */
Status march_step(March *march, StepReport *report, Error *error)
{
    Flow *flow = march->iteration.flow;
    const int cut = march->settings.method == METHOD_DUAL ? 4 : 1;
    *report = (StepReport){0};
    for (int parts = 1, parts_left = 1; parts_left > 0;) {
        const Convergence before = march->convergence;
        if (advance(march, march->settings.dt / parts, report)) {
            parts_left--;
            continue;
        }
        if (report->retries == MOST_RETRIES) {
            error_format(error, "step %d diverged, and so did %d more cautious tries: ",
                         march_step_count(march) + 1, MOST_RETRIES);
            diagnosis_append(flow, &march->levels, error);
            return STATUS_DIVERGED;
        }
        report->retries++;
        parts *= cut;
        parts_left *= cut;
        march->convergence = convergence_for_retry(before, report->retries);
        levels_restore(&march->levels, flow);
    }
    advance_clock(march, report->retries > 0);
    report->step = march_step_count(march);
    report->time = march_time(march);
    report->residual = march->convergence.density;
    report->residual_drop = convergence_drop(&march->convergence);
    return STATUS_OK;
}

int march_step_count(const March *march)
{
    return (int)march->progress.step;
}

double march_time(const March *march)
{
    return march->progress.time;
}

bool march_is_finished(const March *march)
{
    const Progress *progress = &march->progress;
    if (progress->step >= march->settings.steps) return true;
    if (march->settings.method == METHOD_DUAL)
        return progress->time >= march->settings.end_time - 1e-6 * march->settings.dt;
    return progress->step > 0 &&
           convergence_is_reached(&march->convergence, march->settings.residual_drop,
                                  march->iteration.round_off);
}

MarchState march_state(March *march)
{
    static const char *const previous_names[] = {"PreviousDensity",   "PreviousVelocityX",
                                                 "PreviousVelocityY", "PreviousVelocityZ",
                                                 "PreviousPressure",  "PreviousTurbulentSANuTilde"};
    const Flow *flow = march->iteration.flow;
    Progress *progress = &march->progress;
    Convergence *convergence = &march->convergence;
    MarchState state = {.scalars = {{"Step", &progress->step},
                                    {"Time", &progress->time},
                                    {"TimeStep", &progress->dt},
                                    {"OriginStep", &progress->origin_step},
                                    {"OriginTime", &progress->origin_time},
                                    {"CFL", &convergence->cfl},
                                    {"FirstNorm", &convergence->first_overall},
                                    {"PeakResidual", &convergence->peak_density},
                                    {"PeakNorm", &convergence->peak_overall},
                                    {"Residual", &convergence->density},
                                    {"Norm", &convergence->overall}}};
    while (state.scalars[state.scalar_count].name)
        state.scalar_count++;
    for (int equation = 0; equation < flow->equations; equation++) {
        const Quantity quantity = flow_quantity_of(flow, equation);
        state.arrays[state.array_count++] = flow_unknown(flow, quantity);
        if (march->levels.history)
            state.arrays[state.array_count++] =
                (CellArray){previous_names[quantity], march->levels.start, equation};
    }
    if (flow->turbulence.hybrid != HYBRID_NONE)
        state.arrays[state.array_count++] =
            (CellArray){"LesShare", flow->closure, CLOSURE_LES_SHARE};
    return state;
}

void march_resume(March *march)
{
    flow_refresh(march->iteration.flow);
}

void march_kernel_times(const March *march, KernelTime times[MARCH_KERNELS])
{
    static const char *const names[MARCH_KERNELS] = {
        "residual", "factor", "solve", "accelerate", "update", "ghosts", "time_levels"};
    for (int kernel = 0; kernel < MARCH_KERNELS; kernel++)
        times[kernel] = (KernelTime){names[kernel], march->iteration.seconds[kernel]};
}
