#ifndef BURBLE_MARCH_UPDATE_H
#define BURBLE_MARCH_UPDATE_H

#include "burble/march/solver.h"

/* Adds a share of the solver's correction to the flow, limited so that the flow stays physical, and
 * derives the properties. Returns the number of this rank's lines whose correction was limited, or
 * NaN if a correction was not finite. The ghost cells are left as they were. */
double update_flow(const Flow *flow, Solver solver, double share);

#endif
