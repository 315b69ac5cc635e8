#include "burble/app/stop.h"

#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/io/run_directory.h"

/* The program's one global: a signal handler has nowhere else to write. */
static volatile sig_atomic_t signalled = STOP_NONE;

static const struct {
    const char *text;
    int signal;
} reasons[] = {[STOP_NONE] = {"", 0},
               [STOP_WALL_TIME] = {"time.wall_minutes", 0},
               [STOP_FILE] = {"the STOP file", 0},
               [STOP_SIGUSR1] = {"SIGUSR1", SIGUSR1},
               [STOP_SIGUSR2] = {"SIGUSR2", SIGUSR2},
               [STOP_SIGXCPU] = {"SIGXCPU", SIGXCPU},
               [STOP_SIGHUP] = {"SIGHUP", SIGHUP},
               [STOP_SIGINT] = {"SIGINT", SIGINT},
               [STOP_SIGTERM] = {"SIGTERM", SIGTERM}};

const char *stop_reason_text(StopReason reason)
{
    return reasons[reason].text;
}

static void note_signal(int number)
{
    for (int reason = signalled; reason < COUNT_OF(reasons); reason++)
        if (reasons[reason].signal == number) signalled = reason;
}

void stop_catch_signals(void)
{
    struct sigaction hangup;
    sigaction(SIGHUP, NULL, &hangup);
    for (int reason = 0; reason < COUNT_OF(reasons); reason++) {
        const int number = reasons[reason].signal;
        if (!number || (number == SIGHUP && hangup.sa_handler == SIG_IGN)) continue; /* nohup */
        struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
        if (number == SIGINT) action.sa_flags |= SA_RESETHAND; /* a second Ctrl-C ends it at once */
        sigfillset(&action.sa_mask);
        sigaction(number, &action, NULL);
    }
    signal(SIGPIPE, SIG_IGN);
}

StopReason stop_asked_by_file(const char *directory)
{
    if (!run_file_exists(directory, STOP_NAME)) return STOP_NONE;
    char *path = run_file_path(directory, STOP_NAME), word[16] = "";
    FILE *file = fopen(path, "r");
    free(path);
    if (!file) return STOP_FILE;
    const bool has_word = fscanf(file, "%15s", word) == 1;
    fclose(file);
    for (int reason = 0; has_word && reason < COUNT_OF(reasons); reason++)
        if (reasons[reason].signal && strcmp(word, reasons[reason].text) == 0)
            return (StopReason)reason;
    return STOP_FILE;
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
