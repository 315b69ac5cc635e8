/* The residual on its way to the implicit solver: with its time term, and measured. */
#ifndef BURBLE_MARCH_RIGHT_SIDE_H
#define BURBLE_MARCH_RIGHT_SIDE_H

#include "burble/march/iteration.h"

/* Collective. Returns this rank's sums of squares. */
Norms right_side_fill(const Iteration *iteration, const Pass *pass);

#endif
