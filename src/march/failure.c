#include "burble/march/failure.h"

#define BLOW_UP_FACTOR 100.0
#define NEGLIGIBLE_SHARE 1e-8 /* of the largest plausible norm: below it, a rise is noise */

/* A residual may rise for a while, but not by orders within a step. Nor may it far exceed both the
 * run's first norm and the largest plausible one, at which each cell's residual is a whole flux. */
bool failure_has_blown_up(const Norms *norms, double step_first, double run_first, double round_off)
{
    const double plausible = round_off / REAL_EPSILON;
    return !isfinite(norms->overall + norms->limited_lines) ||
           norms->overall > BLOW_UP_FACTOR * fmax(step_first, NEGLIGIBLE_SHARE * plausible) ||
           norms->overall > BLOW_UP_FACTOR * fmax(run_first, plausible);
}

/* If the residual is higher than at the step's start and corrections are still being limited, the
 * sub-iterations are diverging, and later steps would not recover. The last retry is accepted even
 * so, as nothing is left to fall back on. */
bool failure_ended_worse(const Norms *last, double step_first, int retries)
{
    return retries < MAX_RETRIES && last->limited_lines > 0 && last->overall > step_first;
}
