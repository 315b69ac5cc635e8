/* What the user is told of a steady run that has ended without converging. */
#ifndef BURBLE_APP_VERDICT_H
#define BURBLE_APP_VERDICT_H

#include "burble/app/job.h"

/* Collective. */
void verdict_warn(Job *job);

#endif
