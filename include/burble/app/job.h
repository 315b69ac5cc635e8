/* One start of a run, which may be one of many that resume each other. */
#ifndef BURBLE_APP_JOB_H
#define BURBLE_APP_JOB_H

#include "burble/app/simulation.h"
#include "burble/io/monitor_files.h"
#include "burble/io/summary.h"

typedef struct {
    const Comm *comm;
    const Log *log;
    const char *directory;
    double started; /* by the clock */
    Simulation simulation;
    StepLogs logs;       /* open on rank 0 */
    int checkpoint_step; /* of the directory's last checkpoint; -1 if it has none */
    Cost cost;
} Job;

static inline bool job_is_first_rank(const Job *job)
{
    return comm_rank(job->comm) == 0;
}

#endif
