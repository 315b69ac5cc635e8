/* The fourth-order Runge-Kutta method of Carpenter and Kennedy (NASA TM-109112, 1994), which has
 * five stages and needs one array beside the flow. */
#ifndef BURBLE_MARCH_EXPLICIT_H
#define BURBLE_MARCH_EXPLICIT_H

#include "burble/march/iteration.h"

enum { MAX_EXPLICIT_PARTS = 100000 };

/* Collective. The longest stable step, as far as the last residual knew the sources. */
double explicit_longest_step(const Flow *flow);

/* Collective. Advances from `time` by `dt`, in as many parts as stability needs. `trend` is work
 * space, with a variable for each equation. Adds to the report, and says whether the flow is still
 * physical. */
bool explicit_advance(Iteration *iteration, const Field *trend, double time, double dt,
                      StepReport *report);

#endif
