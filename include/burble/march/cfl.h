/* The CFL number of the steps in pseudo-time, which follows the residual. For dual time. */
#ifndef BURBLE_MARCH_CFL_H
#define BURBLE_MARCH_CFL_H

#include <stdbool.h>

#define MIN_CFL 1.0
#define FIRST_CFL 5.0

typedef struct {
    bool residual_rose, correction_was_limited;
} CflEvidence;

double cfl_next(double cfl, CflEvidence evidence);
/* Whether the operator that was factored at one CFL number will not serve for the other. */
bool cfl_needs_new_operator(double factored_cfl, double cfl);

#endif
