/* What burble can tell about the machine, and about how it was started. */
#ifndef BURBLE_APP_HOST_H
#define BURBLE_APP_HOST_H

#include <stdbool.h>

/* Ends the process with a message, now or when it first matters, if the processor lacks
 * instructions that this build uses. To be called before anything else. */
void host_require_instructions(void);

/* How this process was started, by the environment alone: MPI is not asked. */
typedef struct {
    bool has_launcher; /* mpirun, srun or the like */
    int rank, count;   /* 0 and 1 if the launcher does not say */
} Launch;

Launch host_launch(void);

/* Whether standard output ends on a person's terminal. */
bool host_has_terminal(void);

#endif
