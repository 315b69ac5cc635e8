/* The case's &sample groups: the monitor that writes them, and what others need to know of it. */
#ifndef BURBLE_MONITOR_SAMPLE_SAMPLES_H
#define BURBLE_MONITOR_SAMPLE_SAMPLES_H

#include "burble/monitor/output.h"

#define SAMPLES_FOLDER "samples"
/* How the files of points and of walls begin. */
#define SAMPLE_POINTS_HEADING "x,y,z,density,u,v,w,pressure,cp,temperature,mach,distance"
#define SAMPLE_WALL_HEADING "x,y,z,curve,distance,"

/* Finds and describes each sample as a run would, on one rank and with no mesh. */
Status samples_check(const Case *settings, const Grid *grid, const Log *log, Error *error);

/* Adds samples.NAME.KEY to the summary. */
void sample_add_number(Output *output, const SampleSettings *sample, const char *key,
                       double number);

#endif
