#include "burble/march/cfl.h"

#include <math.h>

#define MAX_GROWTH_UNFACTORED 2.0

double cfl_after_rise(double cfl)
{
    return fmax(CFL_CUT * cfl, fmin(cfl, MIN_CFL));
}

double cfl_operator_ratio(double factored_cfl, double cfl)
{
    return fmin(cfl, SETTLED_CFL) / fmin(factored_cfl, SETTLED_CFL);
}

/* A correction that had to be limited is no reason to cut it while the residual still falls. */
double cfl_next(double cfl, CflEvidence evidence)
{
    if (evidence.residual_rose) return cfl_after_rise(cfl);
    return evidence.correction_was_limited ? cfl : fmin(CFL_GROWTH * cfl, MAX_CFL);
}

bool cfl_needs_new_operator(double factored_cfl, double cfl)
{
    const double ratio = cfl_operator_ratio(factored_cfl, cfl);
    return ratio < 1 || ratio > MAX_GROWTH_UNFACTORED;
}
