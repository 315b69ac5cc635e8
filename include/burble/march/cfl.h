/* The CFL number of the steps in pseudo-time, which follows the residual. */
#ifndef BURBLE_MARCH_CFL_H
#define BURBLE_MARCH_CFL_H

#include <stdbool.h>

#define MIN_CFL 1.0
#define FIRST_CFL 5.0
#define SETTLED_CFL 100.0 /* above this, a change of the CFL number hardly changes the operator */
#define MAX_CFL 1e3
#define CFL_GROWTH 1.5
#define CFL_CUT 0.5

typedef struct {
    bool residual_rose, correction_was_limited;
} CflEvidence;

double cfl_after_rise(double cfl);
/* The one CFL number over the other, as far as the operator feels it. */
double cfl_operator_ratio(double factored_cfl, double cfl);

/* These two are the rules of dual time; march/steady/pace.h has a steady run's. */
double cfl_next(double cfl, CflEvidence evidence);
/* Whether the operator that was factored at one CFL number will not serve for the other. */
bool cfl_needs_new_operator(double factored_cfl, double cfl);

#endif
