/* A simulation to and from its checkpoint. Every call is collective. */
#ifndef BURBLE_APP_RESTART_H
#define BURBLE_APP_RESTART_H

#include "burble/app/simulation.h"
#include "burble/io/checkpoint.h"

Status restart_save(Simulation *simulation, const char *directory, Error *error);

/* Names the keys that differ from the checkpoint's case, and refuses a change that no run can
 * continue across. `is_new_problem` says whether the results so far belong to another case. */
Status restart_compare_cases(const Checkpoint *checkpoint, const Case *settings, const Comm *comm,
                             const Log *log, bool *is_new_problem, Error *error);
/* For a new problem, a steady run converges again, and an unsteady one's averages start afresh. */
Status restart_load(Simulation *simulation, const Checkpoint *checkpoint, bool is_new_problem,
                    Error *error);
/* Whether the case has other &sample groups than the checkpoint's, which it has been compared to.
 */
bool restart_has_other_samples(const Checkpoint *checkpoint, const Case *settings);

#endif
