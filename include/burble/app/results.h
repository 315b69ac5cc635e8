/* The files that a job writes between steps and at its end. Every call is collective. */
#ifndef BURBLE_APP_RESULTS_H
#define BURBLE_APP_RESULTS_H

#include "burble/app/job.h"

/* Does nothing if this step already has one. */
Status results_write_checkpoint(Job *job, Error *error);
/* Does nothing unless this step is due one; nor, with `only_if_missing`, if the file is there. */
Status results_write_snapshot(Job *job, bool only_if_missing, Error *error);
/* The solution, and the monitors' results. */
Status results_write_fields(Job *job, Error *error);
/* The field of a step that failed. */
Status results_write_dump(Job *job, Error *error);
/* Writes summary.json, and prints its gist. */
Status results_write_summary(Job *job, Status ending, const char *reason, Error *error);

#endif
