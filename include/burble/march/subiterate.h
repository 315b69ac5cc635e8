/* The sub-iterations of one step in dual time. */
#ifndef BURBLE_MARCH_SUBITERATE_H
#define BURBLE_MARCH_SUBITERATE_H

#include "burble/march/convergence.h"

/* What sub-iterations carry from step to step. */
typedef struct {
    double cfl;
    Convergence convergence;
} Subiterations;

/* Collective. Adds to the report's counts, and says whether the result can be accepted. */
bool subiterate(Iteration *iteration, const TimeSettings *settings, TimeTerm time,
                Subiterations *carried, StepReport *report);

#endif
