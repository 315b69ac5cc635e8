/* A whole simulation on one rank, with a test's own parts, that steps, saves and resumes as a run
 * does. Use it inside a SCRATCH_TEST: the checkpoint goes to the current directory. */
#ifndef BURBLE_TESTS_WHOLE_RUN_H
#define BURBLE_TESTS_WHOLE_RUN_H

#include "burble/app/simulation.h"

typedef struct {
    Comm *comm;
    Log log;
    Problem problem;
    Simulation simulation;
} WholeRun;

/* `text` is a case file's. */
WholeRun *whole_run_start(const char *text, Parts parts);
WholeRun *whole_run_resume(const char *text, Parts parts);
void whole_run_release(WholeRun *run);

void whole_run_step(WholeRun *run, int steps);
void whole_run_save(WholeRun *run);

#endif
