/* The loops of a periodic motion: the forces averaged by phase. */
#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/monitor/statistics.h"

enum { MAX_PHASES = 360 };
#define MAX_PART_CYCLE 0.02 /* as a share of the window */

static const char *const files[] = {"phase.csv", NULL};

/* Each force has its interval after it. */
enum { PHASE, PITCH, PLUNGE, FIRST_FORCE, COLUMNS = FIRST_FORCE + 2 * (FORCE_CM + 1) };

typedef struct {
    const Watch *watch;
} CyclesMonitor;

static Status create(MonitorNeeds *needs, Watch *watch, void *context, Error *error)
{
    (void)context, (void)error;
    if (watch->settings->motion.kind != MOTION_SINE) return STATUS_OK;
    CyclesMonitor *monitor = needs->self = NEW(CyclesMonitor, 1);
    monitor->watch = watch;
    return STATUS_OK;
}

static Cycles cycles_of(const Watch *watch)
{
    return watch_cycles(watch, watch_series(watch, HISTORY_TIME));
}

/* `turn` is the phase as a share of a period. */
static void fill_row(const Watch *watch, Cycles cycles, double turn, double row[COLUMNS])
{
    const Case *settings = watch->settings;
    const double time = settings->motion.start_time + turn * cycles.period;
    const Pose pose = motion_pose(&settings->motion, settings->reference.length, time);
    const double ahead = (time - cycles.start) / cycles.period;
    /* In (0, 1], since the cycles end on a sample, and may start before the first. */
    const double delay = (ahead - ceil(ahead - 1e-9) + 1) * cycles.period;
    row[PHASE] = 360 * turn;
    row[PITCH] = pose.pitch;
    row[PLUNGE] = pose.plunge;
    for (int force = FORCE_CL; force <= FORCE_CM; force++) {
        const Statistics statistics =
            series_phase_statistics(watch_series(watch, HISTORY_FORCES + force), cycles, delay);
        row[FIRST_FORCE + 2 * force] = statistics.mean;
        row[FIRST_FORCE + 2 * force + 1] = statistics.ci95;
    }
}

static void write_results(void *self, Output *output)
{
    static const char *const names[COLUMNS] = {"phase", "pitch",   "plunge", "cl",     "cl_ci95",
                                               "cd",    "cd_ci95", "cm",     "cm_ci95"};
    const Watch *watch = ((const CyclesMonitor *)self)->watch;
    const Cycles cycles = cycles_of(watch);
    if (cycles.count == 0) return;
    const int rows =
        (int)fmin(MAX_PHASES, fmax(1, round(cycles.period / watch->settings->time.dt)));
    double(*values)[MAX_PHASES] = (double(*)[MAX_PHASES])NEW(double, COLUMNS *MAX_PHASES);
    for (int n = 0; n < rows; n++) {
        double row[COLUMNS];
        fill_row(watch, cycles, (double)n / rows, row);
        for (int column = 0; column < COLUMNS; column++)
            values[column][n] = row[column];
    }
    Column columns[COLUMNS];
    for (int column = 0; column < COLUMNS; column++)
        columns[column] = (Column){names[column], values[column]};
    output_add_table(output, OUTPUT_CSV, files[0], (Table){columns, COLUMNS, rows});
    free(values);
}

/* Fields are summed as the run goes, so a part of a cycle cannot be taken out of them. */
static void check(void *self, bool is_end)
{
    const Watch *watch = ((const CyclesMonitor *)self)->watch;
    const Case *settings = watch->settings;
    if (!is_end || !march_is_finished(watch->march) || !window_is_open(&watch->window)) return;
    if (settings->motion.pitch == 0 && settings->motion.plunge == 0) return;
    const double period = M_PI * settings->reference.length / settings->motion.reduced_frequency;
    const double cycles = watch->window.duration / period;
    const double allowed = fmax(MAX_PART_CYCLE * cycles, 1.5 * settings->time.dt / period);
    if (cycles_of(watch).count == 0)
        log_flow_warning(watch->log, "cycles",
                         "the means cover no whole cycle of the motion, whose period is %.6g; "
                         "raise time.end_time",
                         period);
    else if (fabs(cycles - round(cycles)) > allowed)
        log_flow_warning(watch->log, "cycles",
                         "the field and surface means cover %.3g cycles of the motion; put "
                         "output.average_from whole periods of %.6g before time.end_time",
                         cycles, period);
}

static void write_summary(void *self, Output *output)
{
    const Cycles cycles = cycles_of(((const CyclesMonitor *)self)->watch);
    if (cycles.count == 0) return;
    output_add_number(output, "cycles.count", cycles.count);
    output_add_number(output, "cycles.from", cycles.start);
    output_add_number(output, "cycles.to", cycles.start + cycles.count * cycles.period);
}

const MonitorType cycles_monitor = {.files = files,
                                    .create = create,
                                    .check = check,
                                    .write_results = write_results,
                                    .write_summary = write_summary};
