/* How boldly a steady run steps in pseudo-time, and whether it is getting anywhere. */
#ifndef BURBLE_MARCH_STEADY_PACE_H
#define BURBLE_MARCH_STEADY_PACE_H

#include "burble/march/iteration.h"

/* Counts are doubles, as a checkpoint stores them. */
typedef struct {
    double ceiling; /* of the CFL number */
    /* When the ceiling last moved: the orders that were left, and the sub-iterations since. */
    double orders_before, subiterations;
} Pace;

Pace pace_start(void);
/* For another try at a step that failed. */
Pace pace_after_failure(Pace pace);

/* The next sub-iteration's CFL number. `retries` are the step's. */
double pace_next_cfl(const Pace *pace, double cfl, const Norms *norms, bool residual_rose,
                     int retries);
/* Whether the run is to march in short steps, without acceleration. */
bool pace_is_plain(const Pace *pace);
/* Whether the flow is changing so little that the operator, and Anderson's memory, may be kept. */
bool pace_keeps_operator(const Pace *pace, double factored_cfl, double cfl, const Norms *norms);
/* After each sub-iteration. Moves the ceiling. */
void pace_review(Pace *pace, double orders_left);

/* Since the run was last nearer to convergence than ever before. */
typedef struct {
    double record; /* the orders that were then left */
    double steps, subiterations;
} Idleness;

Idleness idleness_start(void);
void idleness_add_step(Idleness *idleness, double orders_left, int subiterations);
bool idleness_is_stall(const Idleness *idleness);

#endif
