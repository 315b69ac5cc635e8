#include "burble/march/steady/pace.h"

#include "burble/march/cfl.h"

#define MIN_CEILING 10
#define CEILING_FACTOR 4.0
/* A shock that crosses thin cells makes large corrections at any CFL number. */
#define CFL_FLOOR 3.0
#define FLOOR_GROWTH 1.2
#define WANTED_CORRECTION 0.5 /* as steady_solver_largest_correction measures it */
#define GAIN 0.15             /* in orders: less is no progress */
#define NO_RECORD 1e9         /* more orders than any run has left */

enum { REVIEW = 20, STALL_SUBITERATIONS = 1000, STALL_STEPS = 10 };

Pace pace_start(void)
{
    return (Pace){MAX_CFL, .orders_before = NO_RECORD};
}

Pace pace_after_failure(Pace pace)
{
    return (Pace){MIN_CEILING, .orders_before = pace.orders_before};
}

double pace_next_cfl(const Pace *pace, double cfl, const Norms *norms, bool residual_rose,
                     int retries)
{
    if (residual_rose) return cfl_after_rise(cfl);
    const double divisor = 1 + 2 * retries;
    const double wanted = sqrt(WANTED_CORRECTION / (divisor * norms->largest_correction));
    const double factor = fmax(CFL_CUT, fmin(wanted, CFL_GROWTH));
    return fmin(pace->ceiling, fmax(factor * cfl, fmin(FLOOR_GROWTH * cfl, CFL_FLOOR / divisor)));
}

bool pace_is_plain(const Pace *pace)
{
    return pace->ceiling < SETTLED_CFL;
}

bool pace_keeps_operator(const Pace *pace, double factored_cfl, double cfl, const Norms *norms)
{
    const double ratio = cfl_operator_ratio(factored_cfl, cfl);
    return !pace_is_plain(pace) && norms->limited_lines == 0 &&
           norms->largest_correction <= WANTED_CORRECTION && ratio >= 0.5 && ratio <= 2;
}

/* Long, accelerated steps can stick at a state that is only nearly steady, which short and plain
 * ones flow past. But those cannot reach a steady state that is unstable. So a run that makes no
 * progress tries each in turn. Shorter steps lower the residual by themselves, so among them only a
 * new low counts as progress. */
void pace_review(Pace *pace, double orders_left)
{
    if (fmod(++pace->subiterations, REVIEW) != 0) return;
    const double lower = fmax(pace->ceiling / CEILING_FACTOR, MIN_CEILING);
    if (orders_left <= fmax(pace->orders_before - GAIN, 0))
        *pace = (Pace){fmin(CEILING_FACTOR * pace->ceiling, MAX_CFL), .orders_before = orders_left};
    else if (pace->subiterations >= 2 * REVIEW && pace->ceiling <= MIN_CEILING)
        *pace = (Pace){MAX_CFL, .orders_before = orders_left};
    else if (pace->subiterations >= 2 * REVIEW)
        *pace = (Pace){lower, .orders_before = pace_is_plain(pace)
                                                   ? fmin(pace->orders_before, orders_left)
                                                   : orders_left};
}

Idleness idleness_start(void)
{
    return (Idleness){.record = NO_RECORD};
}

void idleness_add_step(Idleness *idleness, double orders_left, int subiterations)
{
    idleness->steps++;
    idleness->subiterations += subiterations;
    if (orders_left < idleness->record - GAIN) *idleness = (Idleness){.record = orders_left};
}

bool idleness_is_stall(const Idleness *idleness)
{
    return idleness->subiterations >= STALL_SUBITERATIONS && idleness->steps >= STALL_STEPS;
}
