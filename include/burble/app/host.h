/* What burble can tell about the machine, and about how it was started. */
#ifndef BURBLE_APP_HOST_H
#define BURBLE_APP_HOST_H

#include <stdbool.h>

/* Ends the process with a message, now or when it first matters, if the processor lacks
 * instructions that this build uses. To be called before anything else. */
void host_require_instructions(void);

/* Whether mpirun, srun or the like started this process. */
bool host_has_launcher(void);
/* How many processes it says that it started; 1 if it does not say. */
long host_launched_count(void);

/* Whether standard output ends on a person's terminal. */
bool host_has_terminal(void);

#endif
