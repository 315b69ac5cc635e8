/* The pitch and plunge of a moving grid. */
#include "burble/base/memory.h"
#include "burble/monitor/monitor.h"

typedef struct {
    Watch *watch;
    int pitch, plunge; /* columns */
} MotionMonitor;

static Status create(MonitorNeeds *needs, Watch *watch, void *context, Error *error)
{
    (void)context, (void)error;
    const bool moves = watch->settings->motion.kind != MOTION_NONE;
    MotionMonitor *motion = needs->self = NEW(MotionMonitor, 1);
    motion->watch = watch;
    motion->pitch = history_add_column(&watch->history, "pitch", moves);
    motion->plunge = history_add_column(&watch->history, "plunge", moves);
    return STATUS_OK;
}

static void record(void *self, const MonitorStep *step, const double *sums)
{
    (void)sums;
    const MotionMonitor *motion = self;
    const Case *settings = motion->watch->settings;
    const Pose pose = motion_pose(&settings->motion, settings->reference.length, step->report.time);
    motion->watch->history.last[motion->pitch] = pose.pitch;
    motion->watch->history.last[motion->plunge] = pose.plunge;
}

static void write_summary(void *self, Output *output)
{
    const MotionMonitor *motion = self;
    const Watch *watch = motion->watch;
    const MotionSettings *keys = &watch->settings->motion;
    if (keys->kind == MOTION_NONE) return;
    output_add_text(output, "motion.kind", keys->kind == MOTION_SINE ? "sine" : "ramp");
    output_add_number(output, "motion.pitch", keys->pitch);
    output_add_number(output, "motion.plunge", keys->plunge);
    output_add_number(output, "motion.start_time", keys->start_time);
    if (keys->kind == MOTION_SINE) {
        output_add_number(output, "motion.reduced_frequency", keys->reduced_frequency);
        output_add_number(output, "motion.phase", keys->phase);
        output_add_number(output, "motion.period",
                          M_PI * watch->settings->reference.length / keys->reduced_frequency);
    } else {
        output_add_number(output, "motion.duration", keys->duration);
    }
    output_add_number(output, "motion.last_pitch", watch->history.last[motion->pitch]);
    output_add_number(output, "motion.last_plunge", watch->history.last[motion->plunge]);
}

const MonitorType motion_monitor = {
    .create = create, .record = record, .write_summary = write_summary};
