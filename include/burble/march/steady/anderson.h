/* Anderson acceleration (J. ACM 12, 1965): replaces the solver's correction by the combination
 * of it and the earlier ones that leaves the least correction still to come. On a linear problem it
 * is GMRES, with the multigrid cycle as preconditioner. */
#ifndef BURBLE_MARCH_STEADY_ANDERSON_H
#define BURBLE_MARCH_STEADY_ANDERSON_H

#include "burble/march/steady/steady_solver.h"

enum {
    ANDERSON_DEPTH = 20, /* the earlier corrections that are remembered */
    ANDERSON_SUMS = 2 * ANDERSON_DEPTH,
    ANDERSON_VECTORS = 2 * ANDERSON_DEPTH + 3 /* that it stores, each with every unknown */
};

typedef struct Anderson Anderson;

Anderson *anderson_create(const Flow *flow, const SteadySolver *solver);
void anderson_release(Anderson *anderson);

/* Takes in the solver's correction, and gives this rank's part of the sums that anderson_mix needs.
 * `restart` forgets the earlier corrections, as it must when the operator is new. */
void anderson_measure(Anderson *anderson, bool restart, double sums[ANDERSON_SUMS]);
/* Given the sums over all ranks, puts the accelerated correction in the solver. */
void anderson_mix(Anderson *anderson, const double sums[ANDERSON_SUMS]);

#endif
