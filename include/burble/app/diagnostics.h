/* What the checks of the turbulence model have found, for the log and the summary. */
#ifndef BURBLE_APP_DIAGNOSTICS_H
#define BURBLE_APP_DIAGNOSTICS_H

#include "burble/app/simulation.h"

/* Starts as zeros. */
typedef struct {
    double les_share; /* of the cells */
    char **warnings;  /* those that hold now */
    int warning_count;
    bool has_told_y_plus, has_told_depletion;
} Diagnostics;

/* Collective. Looks at the flow as it stands, and logs the warnings that this job has not given. */
void diagnostics_update(Diagnostics *diagnostics, const Simulation *simulation, const Log *log);
void diagnostics_release(Diagnostics *diagnostics);

#endif
