#include "burble/march/subiterate.h"

#include <float.h>

#define MIN_CFL 1.0
#define CFL_FIRST 5.0
#define CFL_SETTLED 100.0 /* above this, a change of the CFL number hardly changes the operator */
#define MAX_CFL 1e3
/* At a shock, WENO's weights make the flux so steep that whole changes can overshoot for ever. A
 * residual that rises sooner than this only shows sound waves that the first changes set off. */
#define UNDER_RELAXATION 0.6
#define FIRST_UNDER_RELAXED 3

/* Without viscosity, nothing takes away the circulation that a rough start leaves round a body. */
static bool needs_gentle_start(const Iteration *iteration)
{
    return iteration->anderson && !flow_is_viscous(iteration->flow);
}

Convergence convergence_at_start(void)
{
    return (Convergence){.cfl = CFL_FIRST};
}

Convergence convergence_for_retry(Convergence before, int retries)
{
    before.cfl = CFL_FIRST / retries;
    return before;
}

static double orders_between(double from, double to)
{
    return from > 0 && to > 0 ? log10(from / to) : 0;
}

double convergence_drop(const Convergence *convergence)
{
    return orders_between(convergence->peak_density, convergence->density);
}

/* The density residual alone will not do: in a shear flow it is zero from the start. */
bool convergence_is_reached(const Convergence *convergence, double orders, double round_off)
{
    const bool density_has =
        convergence_drop(convergence) >= orders || convergence->density <= round_off;
    const bool others_follow =
        orders_between(convergence->peak_overall, convergence->overall) >= orders / 2 ||
        convergence->overall <= 10 * round_off;
    return density_has && others_follow;
}

static void record_norms(Convergence *convergence, const Norms *norms)
{
    if (convergence->first_overall == 0) convergence->first_overall = norms->overall;
    convergence->density = norms->density;
    convergence->overall = norms->overall;
    convergence->peak_density = fmax(convergence->peak_density, norms->density);
    convergence->peak_overall = fmax(convergence->peak_overall, norms->overall);
}

/* A residual may rise for a while, but not by orders within a step, nor far beyond both the run's
 * first and that of a flow in which every cell is out of balance. */
static bool has_blown_up(const Norms *norms, double step_first, double run_first, double round_off)
{
    const double unbalanced = round_off / DBL_EPSILON;
    return !isfinite(norms->overall + norms->limited_lines) ||
           norms->overall > 100 * fmax(step_first, 1e-8 * unbalanced) ||
           norms->overall > 100 * fmax(run_first, unbalanced);
}

/* A change that had to be limited is no reason to back off while the residual still falls. */
static double next_cfl(double cfl, double growth, bool residual_rose, bool was_limited)
{
    if (residual_rose) return fmax(0.5 * cfl, fmin(cfl, MIN_CFL));
    return was_limited ? cfl : fmin(growth * cfl, MAX_CFL);
}

static bool calls_for_new_operator(double factored_cfl, double cfl)
{
    const double ratio = fmin(cfl, CFL_SETTLED) / fmin(factored_cfl, CFL_SETTLED);
    return ratio < 1 || ratio > 2;
}

/* A step that ends no nearer to balance, with its changes still cut short, leaves a flow that later
 * steps cannot mend. The last try is all there is, so it need only not blow up. */
static bool has_diverged(const Norms *last, double step_first, int retries)
{
    return retries < MAX_RETRIES && last->limited_lines > 0 && last->overall > step_first;
}

bool subiterate(Iteration *iteration, const TimeSettings *settings, TimeTerm time,
                Convergence *convergence, StepReport *report)
{
    const bool steady = settings->method == METHOD_STEADY;
    if (!steady) convergence->peak_density = convergence->peak_overall = 0;
    Pass pass = {
        .time = time, .fallback_level = fallback_level_after(report->retries), .refactor = true};
    const double growth = needs_gentle_start(iteration) ? 1.03 : 1.5;
    Norms norms = {0};
    double step_first = 0, share = 1;
    if (needs_gentle_start(iteration) && convergence->first_overall == 0)
        convergence->cfl = MIN_CFL;
    iteration_begin_step(iteration);
    report->converged = false;
    for (int count = 0; count < settings->subiterations && !report->converged; count++) {
        if (pass.refactor) pass.cfl = convergence->cfl;
        norms = iteration_find_change(iteration, &pass);
        report->subiterations++;
        report->fallback_faces = (int64_t)norms.fallback_faces;
        if (count == 0) step_first = norms.overall;
        if (count > 0 &&
            has_blown_up(&norms, step_first, convergence->first_overall, iteration->round_off))
            return false;
        iteration_update(iteration, share);

        /* An accelerated residual rises and falls as a matter of course. */
        const double rise_allowed = steady && !pass.refactor ? 3 : 1.2;
        const bool rose = count > 0 && norms.overall > rise_allowed * convergence->overall;
        convergence->cfl = next_cfl(convergence->cfl, growth, rose, norms.limited_lines > 0);
        pass.refactor =
            norms.limited_lines > 0 || calls_for_new_operator(pass.cfl, convergence->cfl);
        if (!steady && count >= FIRST_UNDER_RELAXED && norms.overall > convergence->overall)
            share = UNDER_RELAXATION;
        record_norms(convergence, &norms);
        report->converged =
            convergence_is_reached(convergence, settings->residual_drop, iteration->round_off);
    }
    return iteration_ended_finite(iteration) && !has_diverged(&norms, step_first, report->retries);
}
