#include "burble/app/verdict.h"

#include "burble/march/failure.h"

enum { RECENT_STEPS = 10 };

static void append_range(const History *history, const char *name, Force force, int64_t steps,
                         Error *text)
{
    const NumberList *past = &history->columns[HISTORY_FORCES + force].past;
    double least = INFINITY, most = -INFINITY;
    for (int64_t row = past->count - steps; row < past->count; row++) {
        least = fmin(least, past->values[row]);
        most = fmax(most, past->values[row]);
    }
    error_append(text, "%s from %.6g to %.6g", name, least, most);
}

static void append_forces(const History *history, int64_t steps, Error *text)
{
    if (steps > history_row_count(history)) steps = history_row_count(history);
    if (steps < 2) return;
    error_append(text, ". The last %lld steps had ", (long long)steps);
    append_range(history, "CL", FORCE_CL, steps, text);
    append_range(history, " and CD", FORCE_CD, steps, text);
}

void verdict_warn(Job *job)
{
    March *march = job->simulation.march;
    const TimeSettings *time = &job->simulation.settings->time;
    if (time->method != METHOD_STEADY || march_step_count(march) == 0 || march_has_converged(march))
        return;
    const History *history = &job->simulation.monitors.watch.history;
    const int stalled_steps = march_stalled_steps(march);
    Error text;
    const double drop = history->last[HISTORY_RESIDUAL_DROP];
    if (drop < time->residual_drop)
        error_format(&text, "the residual fell by %.2f of the %g orders asked for", drop,
                     time->residual_drop);
    else
        error_format(
            &text,
            "the density's residual fell by %.2f orders, but the rest of the flow has not settled",
            drop);
    error_append(&text, ", and what is left is largest for ");
    march_locate_residual(march, &text);
    if (!job_is_first_rank(job)) return;
    append_forces(history, stalled_steps > 0 ? stalled_steps : RECENT_STEPS, &text);
    if (job->simulation.settings->scheme.central_order > 0)
        error_append(&text, ". A central flux's shock sensor changes from step to step, and "
                            "scheme.central_order = 0 converges more surely");
    if (history->last[HISTORY_RETRIES] > 0)
        error_append(&text, ". The last step was retried%s",
                     history->last[HISTORY_RETRIES] == MAX_RETRIES
                         ? ", and its result is of first order"
                         : "");
    if (stalled_steps > 0)
        log_warning(job->log,
                    "not converged, and stalled: %s. The flow may be unsteady, and need time.dt; "
                    "if not, look at the grid there",
                    text.message);
    else
        log_warning(job->log, "not converged: %s; raise time.steps and use --resume", text.message);
}
