#include "burble/monitor/monitor.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/monitor/energy.h"

/* Everything that is summed over the ranks travels as one array: this, then the probes' values. */
typedef struct {
    Forces forces;
    KineticEnergy kinetic;
} Integrals;

enum { INTEGRALS = sizeof(Integrals) / sizeof(double) };

static bool is_box(const Case *settings)
{
    return settings->grid.kind == GRID_BOX;
}

Monitor monitor_create(const Case *settings, const Mesh *mesh, const Flow *flow,
                       const ProbeSite *sites)
{
    return (Monitor){.settings = settings,
                     .mesh = mesh,
                     .flow = flow,
                     .sites = sites,
                     .probe_values = NEW(double, PRIMITIVES * settings->probe_count),
                     .history = history_create(is_box(settings)),
                     .averages = {.mesh = mesh},
                     .walls = walls_create(mesh, settings)};
}

void monitor_release(Monitor *monitor)
{
    free(monitor->probe_values);
    history_release(&monitor->history);
    averages_release(&monitor->averages);
    walls_release(&monitor->walls);
    *monitor = (Monitor){0};
}

static HistoryRow measure(Monitor *monitor, const StepReport *report)
{
    const Case *settings = monitor->settings;
    const Mesh *mesh = monitor->mesh;
    walls_measure(&monitor->walls, monitor->flow);
    Integrals integrals = {.forces = forces_integrate(settings, mesh->wall_faces,
                                                      monitor->walls.loads, mesh->wall_face_count)};
    if (is_box(settings)) integrals.kinetic = kinetic_energy_integrate(mesh, monitor->flow);

    const int samples = PRIMITIVES * settings->probe_count;
    double *sums = NEW(double, INTEGRALS + samples);
    memcpy(sums, &integrals, sizeof integrals);
    probes_sample(monitor->sites, settings->probe_count, mesh, monitor->flow, sums + INTEGRALS);
    comm_sum(mesh->comm, sums, INTEGRALS + samples);
    memcpy(&integrals, sums, sizeof integrals);
    memcpy(monitor->probe_values, sums + INTEGRALS, (size_t)samples * sizeof *sums);
    free(sums);

    const KineticEnergy kinetic = integrals.kinetic;
    return history_row_of(report, &integrals.forces,
                          is_box(settings) ? kinetic.energy / kinetic.volume : 0);
}

void monitor_begin(Monitor *monitor, int step, double time)
{
    const StepReport report = {.step = step, .time = time, .residual = NAN, .residual_drop = NAN};
    const History *history = &monitor->history;
    monitor->last = measure(monitor, &report);
    if (history->row_count) monitor->last = history_row(history, history->row_count - 1);
}

static void average(Monitor *monitor, double time_before, double time)
{
    if (!step_is_averaged(time_before, time, monitor->settings->output.average_from)) return;
    Window *window = &monitor->window;
    if (!monitor_is_averaging(monitor)) window->first_time = time;
    window->duration += time - time_before;
    const double share = (time - time_before) / window->duration;
    averages_add(&monitor->averages, monitor->flow, share);
    walls_average(&monitor->walls, share);
}

void monitor_record(Monitor *monitor, const StepReport *report)
{
    const double time_before = monitor->last.values[HISTORY_TIME];
    monitor->last = measure(monitor, report);
    if (comm_rank(monitor->mesh->comm) == 0) history_append(&monitor->history, &monitor->last);
    average(monitor, time_before, report->time);

    const bool is_steady = monitor->settings->time.method == METHOD_STEADY;
    monitor->tally.retries += report->retries;
    monitor->tally.fallback_faces += (double)report->fallback_faces;
    monitor->tally.missed_steps += !is_steady && !report->converged;
}
