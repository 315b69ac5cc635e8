/* The sub-iterations of one step of a steady run. */
#ifndef BURBLE_MARCH_STEADY_STEADY_STEP_H
#define BURBLE_MARCH_STEADY_STEADY_STEP_H

#include "burble/march/steady/pace.h"
#include "burble/march/subiterate.h"

/* Collective. Adds to the report's counts, and says whether the result can be accepted. */
bool steady_step(Iteration *iteration, const TimeSettings *settings, Subiterations *carried,
                 Pace *pace, StepReport *report);

#endif
