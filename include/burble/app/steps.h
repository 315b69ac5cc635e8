/* The loop over steps. */
#ifndef BURBLE_APP_STEPS_H
#define BURBLE_APP_STEPS_H

#include "burble/app/job.h"

/* Collective. Takes steps until the job ends, and writes its results. */
Status steps_run(Job *job, Error *error);

#endif
