#include "burble/app/stop.h"

#include <math.h>
#include <signal.h>

/* The program's one global: a signal handler has nowhere else to write. */
static volatile sig_atomic_t signalled = STOP_NONE;

const char *stop_reason_text(StopReason reason)
{
    static const char *const texts[] = {[STOP_NONE] = "",
                                        [STOP_WALL_TIME] = "time.wall_minutes",
                                        [STOP_FILE] = "the STOP file",
                                        [STOP_SIGUSR1] = "SIGUSR1",
                                        [STOP_SIGINT] = "SIGINT",
                                        [STOP_SIGTERM] = "SIGTERM"};
    return texts[reason];
}

static void note_signal(int number)
{
    if (number == SIGUSR1) signalled = STOP_SIGUSR1;
    if (number == SIGINT) signalled = STOP_SIGINT;
    if (number == SIGTERM) signalled = STOP_SIGTERM;
}

void stop_catch_signals(void)
{
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(SIGUSR1, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    action.sa_flags |= SA_RESETHAND; /* a second Ctrl-C ends the process at once */
    sigaction(SIGINT, &action, NULL);
    signal(SIGPIPE, SIG_IGN);
}

StopReason stop_signalled(void)
{
    return (StopReason)signalled;
}

WallClock wall_clock_create(const Case *settings, double now)
{
    const double period = settings->output.checkpoint_minutes;
    return (WallClock){.limit = 60 * settings->time.wall_minutes,
                       .checkpoint_period = period > 0 ? 60 * period : INFINITY,
                       .last_checkpoint = now};
}

void wall_clock_note_step(WallClock *clock, double seconds)
{
    clock->step_cost = fmax(seconds, 0.98 * clock->step_cost);
}

void wall_clock_note_checkpoint(WallClock *clock, double begun, double now)
{
    clock->write_cost = fmax(clock->write_cost, now - begun);
    clock->last_checkpoint = now;
}

/* A stop writes a checkpoint and a solution of about its size; both costs get a margin of two. */
bool wall_clock_is_spent(const WallClock *clock, double now)
{
    return now + 2 * (clock->step_cost + 2 * clock->write_cost) >= clock->limit;
}

/* A job with a time limit writes one by half time, to learn what a write costs. */
bool wall_clock_wants_checkpoint(const WallClock *clock, double now)
{
    if (clock->write_cost == 0 && now >= 0.5 * clock->limit) return true;
    return now - clock->last_checkpoint >= clock->checkpoint_period;
}
