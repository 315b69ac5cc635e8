/* The earlier time levels of a run, and BDF2 over them. */
#ifndef BURBLE_MARCH_LEVELS_H
#define BURBLE_MARCH_LEVELS_H

#include "burble/march/iteration.h"

/* Each has a variable for each equation. */
typedef struct {
    Field *start;   /* the unknowns at the start of the last step begun */
    Field *history; /* see TimeTerm; an explicit run's work space; null in a steady run */
} Levels;

Levels levels_create(const Flow *flow, TimeMethod method);
void levels_release(Levels *levels, const Flow *flow);

/* Remembers the flow as the start of a steady or explicit step. */
void levels_save(const Levels *levels, const Flow *flow);

/* Begins a step of second order with variable steps, or of first order if
 * `previous_dt` is zero. The first guess follows the last step's trend, as far as `trust`
 * says, from 0 to 1. It leaves the ghosts to the first residual. */
TimeTerm levels_begin_step(const Levels *levels, const Flow *flow, double dt, double previous_dt,
                           double trust);

/* Collective. Puts the flow back to the start of the step. */
void levels_restore(const Levels *levels, Flow *flow);

#endif
