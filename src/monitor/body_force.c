/* The body force that holds a periodic flow's mass flow. */
#include "burble/base/memory.h"
#include "burble/monitor/monitor.h"

typedef struct {
    Watch *watch;
    int column;
} BodyForceMonitor;

static Status create(MonitorNeeds *needs, Watch *watch, void *context, Error *error)
{
    (void)context, (void)error;
    BodyForceMonitor *force = needs->self = NEW(BodyForceMonitor, 1);
    force->watch = watch;
    force->column =
        history_add_column(&watch->history, "body_force", watch->settings->flow.hold_mass_flow);
    return STATUS_OK;
}

static void record(void *self, const MonitorStep *step, const double *sums)
{
    (void)step, (void)sums;
    const BodyForceMonitor *force = self;
    force->watch->history.last[force->column] = flow_body_force(force->watch->flow);
}

const MonitorType body_force_monitor = {.create = create, .record = record};
