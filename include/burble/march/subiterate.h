/* The sub-iterations of one step, under an automatic CFL number. */
#ifndef BURBLE_MARCH_SUBITERATE_H
#define BURBLE_MARCH_SUBITERATE_H

#include "burble/march/iteration.h"

enum { MAX_RETRIES = 3 };

static inline FallbackLevel fallback_level_after(int retries)
{
    return retries == MAX_RETRIES ? FALLBACK_FIRST_ORDER
           : retries > 0          ? FALLBACK_UPWIND
                                  : FALLBACK_NONE;
}

/* What sub-iterations carry from step to step. */
typedef struct {
    double cfl;
    double first_overall; /* the norm at the start of the run */
    /* Of the last step; in a steady run, of all its steps. */
    double peak_density, peak_overall;
    double density, overall; /* the last norms */
} Convergence;

Convergence convergence_at_start(void);
/* From the state before the try that failed. */
Convergence convergence_for_retry(Convergence before, int retries);
/* The orders by which the density residual has fallen. */
double convergence_drop(const Convergence *convergence);
bool convergence_is_reached(const Convergence *convergence, double orders, double round_off);

/* Collective. Adds to the report's counts, and says whether the result can be accepted. */
bool subiterate(Iteration *iteration, const TimeSettings *settings, TimeTerm time,
                Convergence *convergence, StepReport *report);

#endif
