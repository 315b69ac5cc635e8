#include "burble/march/cfl.h"

#include <math.h>

#define MAX_CFL 1e3
#define SETTLED_CFL 100.0 /* above this, a change of the CFL number hardly changes the operator */
#define CFL_GROWTH 1.5
#define CFL_CUT 0.5
#define MAX_GROWTH_UNFACTORED 2.0

/* A correction that had to be limited is no reason to cut it while the residual still falls. */
double cfl_next(double cfl, CflEvidence evidence)
{
    if (evidence.residual_rose) return fmax(CFL_CUT * cfl, fmin(cfl, MIN_CFL));
    return evidence.correction_was_limited ? cfl : fmin(CFL_GROWTH * cfl, MAX_CFL);
}

bool cfl_needs_new_operator(double factored_cfl, double cfl)
{
    const double ratio = fmin(cfl, SETTLED_CFL) / fmin(factored_cfl, SETTLED_CFL);
    return ratio < 1 || ratio > MAX_GROWTH_UNFACTORED;
}
