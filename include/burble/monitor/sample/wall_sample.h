/* A cut of the walls, or a wing's section. It is read off the surface's table, statistics included,
 * so it has no state and costs nothing during the steps. Nothing here is collective. */
#ifndef BURBLE_MONITOR_SAMPLE_WALL_SAMPLE_H
#define BURBLE_MONITOR_SAMPLE_WALL_SAMPLE_H

#include "burble/monitor/output.h"

typedef struct WallSample WallSample;

/* The message of a failure goes on from the sample's name. Release the sample even then. */
Status wall_sample_create(WallSample **self, const SampleSettings *settings, const Grid *grid,
                          const Log *log, Error *error);
void wall_sample_release(WallSample *self);

/* `now` is the case at the time of the surface's table. */
void wall_sample_write(WallSample *self, const Case *now, Table surface, const char *file,
                       Output *output);
/* A section's coefficients are those of the last table that was written. */
void wall_sample_summarize(const WallSample *self, Output *output);

#endif
