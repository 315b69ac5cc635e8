/* The line that shows how a run is going: redrawn on a terminal, repeated in a batch log. */
#ifndef BURBLE_APP_PROGRESS_H
#define BURBLE_APP_PROGRESS_H

#include "burble/monitor/monitors.h"

typedef struct {
    FILE *out; /* null on ranks that do not print */
    bool redraws, is_drawn;
    double started, last_shown; /* by the clock */
    int steps;                  /* since then */
} Progress;

Progress progress_create(const Log *log);
/* To be called after each step; it prints only now and then, and for the last. */
void progress_show(Progress *progress, const Monitors *monitors, bool is_last);
/* Makes way for another message. */
void progress_end_line(Progress *progress);

#endif
