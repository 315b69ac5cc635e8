#include "burble/march/convergence.h"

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

void convergence_record(Convergence *convergence, const Norms *norms)
{
    if (convergence->first_overall == 0) convergence->first_overall = norms->overall;
    convergence->density = norms->density;
    convergence->overall = norms->overall;
    convergence->peak_density = fmax(convergence->peak_density, norms->density);
    convergence->peak_overall = fmax(convergence->peak_overall, norms->overall);
}
