/* Decides, at each step boundary, whether a run must stop or write a checkpoint. */
#ifndef BURBLE_APP_STOP_H
#define BURBLE_APP_STOP_H

#include "burble/case/case.h"

/* Of several ranks' reasons, the greatest is the one reported. */
typedef enum {
    STOP_NONE,
    STOP_WALL_TIME,
    STOP_FILE,
    STOP_SIGUSR1,
    STOP_SIGUSR2,
    STOP_SIGXCPU,
    STOP_SIGHUP,
    STOP_SIGINT,
    STOP_SIGTERM
} StopReason;

const char *stop_reason_text(StopReason reason);

/* From now on the signals above only ask for a stop, and a closed output pipe is no reason to. */
void stop_catch_signals(void);
/* The greatest such signal that reached this process. */
StopReason stop_signalled(void);
/* STOP_NONE if the run's directory has no STOP file. One that holds a signal's name stands for that
 * signal, which is how burble-job passes one on. */
StopReason stop_asked_by_file(const char *directory);

/* Times are in seconds since the process started. */
typedef struct {
    double limit, checkpoint_period;
    double last_checkpoint;
    double step_cost;  /* the slowest of the recent steps */
    double write_cost; /* the slowest checkpoint; zero until there has been one */
} WallClock;

WallClock wall_clock_create(const Case *settings, double now);
void wall_clock_note_step(WallClock *clock, double seconds);
void wall_clock_note_checkpoint(WallClock *clock, double begun, double now);

/* Whether one more step might leave too little time to write everything. */
bool wall_clock_is_spent(const WallClock *clock, double now);
bool wall_clock_wants_checkpoint(const WallClock *clock, double now);

#endif
