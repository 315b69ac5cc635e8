/* When a step has failed, and what its next try falls back on. */
#ifndef BURBLE_MARCH_FAILURE_H
#define BURBLE_MARCH_FAILURE_H

#include "burble/march/iteration.h"

enum { MAX_RETRIES = 3 };

static inline FallbackLevel fallback_level_after(int retries)
{
    return retries == MAX_RETRIES ? FALLBACK_FIRST_ORDER
           : retries > 0          ? FALLBACK_UPWIND
                                  : FALLBACK_NONE;
}

/* `step_first` and `run_first` are the overall norms with which the step and the run began. */
bool failure_has_blown_up(const Norms *norms, double step_first, double run_first,
                          double round_off);
bool failure_ended_worse(const Norms *last, double step_first, int retries);

#endif
