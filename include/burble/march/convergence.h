/* How far the residual has fallen. */
#ifndef BURBLE_MARCH_CONVERGENCE_H
#define BURBLE_MARCH_CONVERGENCE_H

#include "burble/march/iteration.h"

typedef struct {
    double first_overall; /* the norm at the start of the run */
    /* Of the last step; in a steady run, of all its steps. */
    double peak_density, peak_overall;
    double density, overall; /* the last norms */
} Convergence;

void convergence_record(Convergence *convergence, const Norms *norms);
/* The orders by which the density residual has fallen. */
double convergence_drop(const Convergence *convergence);
bool convergence_is_reached(const Convergence *convergence, double orders, double round_off);

#endif
