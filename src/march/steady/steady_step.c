#include "burble/march/steady/steady_step.h"

#include "burble/march/failure.h"

/* The factor by which the residual may rise. Smaller rises are normal under Anderson's
 * acceleration. */
#define ALLOWED_RISE 3.0
/* Without it, whole corrections overshoot in the thin cells of a wake. */
#define UNDER_RELAXATION 0.6
#define WILD_CORRECTION 1e3 /* a larger relative correction means that the step has diverged */

bool steady_step(Iteration *iteration, const TimeSettings *settings, Subiterations *carried,
                 Pace *pace, StepReport *report)
{
    Convergence *convergence = &carried->convergence;
    Pass pass = {.fallback_level = fallback_level_after(report->retries), .refactor = true};
    Norms norms = {0};
    double step_first = 0;
    iteration_begin_step(iteration);
    report->converged = false;
    for (int count = 0; count < settings->subiterations && !report->converged; count++) {
        if (pass.refactor) pass.cfl = carried->cfl;
        norms = iteration_find_correction(iteration, &pass);
        report->subiterations++;
        report->fallback_faces = (int64_t)norms.fallback_faces;
        if (count == 0) step_first = norms.overall;
        if (count > 0 && (norms.largest_correction > WILD_CORRECTION ||
                          failure_has_blown_up(&norms, step_first, convergence->first_overall,
                                               iteration->round_off)))
            return false;
        iteration_update(iteration, pace_is_plain(pace) ? UNDER_RELAXATION : 1);

        const bool rose =
            count > 0 &&
            norms.overall > ALLOWED_RISE * fmax(convergence->overall, 10 * iteration->round_off);
        carried->cfl = pace_next_cfl(pace, carried->cfl, &norms, rose, report->retries);
        pass.refactor = rose || (count + 1) % ANDERSON_DEPTH == 0 ||
                        !pace_keeps_operator(pace, pass.cfl, carried->cfl, &norms);
        convergence_record(convergence, &norms);
        const double left = convergence_orders_left(convergence, settings, iteration->round_off);
        pace_review(pace, left);
        report->converged = left == 0;
    }
    iteration_fill_ghosts(iteration);
    return iteration_ended_finite(iteration) &&
           !failure_ended_worse(&norms, ALLOWED_RISE * step_first, report->retries);
}
