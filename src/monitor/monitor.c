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

Monitor monitor_create(const Case *settings, const Mesh *mesh, const Flow *flow,
                       const ProbeSite *sites)
{
    return (Monitor){.settings = settings,
                     .mesh = mesh,
                     .flow = flow,
                     .sites = sites,
                     .probe_values = NEW(double, PRIMITIVES * settings->probe_count),
                     .history = history_create(settings),
                     .averages = {.mesh = mesh},
                     .walls = walls_create(mesh, settings)};
}

void monitor_release(Monitor *monitor)
{
    free(monitor->probe_values);
    history_release(&monitor->history);
    averages_release(&monitor->averages);
    walls_release(&monitor->walls);
    spectra_release(&monitor->spectra);
    *monitor = (Monitor){0};
}

static HistoryRow row_of(const Monitor *monitor, const StepReport *report, const Integrals *sums)
{
    const Case *settings = monitor->settings;
    HistoryRow row = history_row_of(report, &sums->forces);
    if (settings->time.method == METHOD_EXPLICIT) row.values[HISTORY_RESIDUAL_DROP] = NAN;
    const KineticEnergy kinetic = sums->kinetic;
    if (kinetic.volume > 0) {
        row.values[HISTORY_KINETIC_ENERGY] = kinetic.energy / kinetic.volume;
        row.values[HISTORY_ENSTROPHY] = kinetic.enstrophy / kinetic.volume;
        row.values[HISTORY_DISSIPATION] = kinetic.dissipation / kinetic.volume;
        row.values[HISTORY_DISSIPATION_MODELED] = kinetic.modeled / kinetic.volume;
    }
    const Pose pose = motion_pose(&settings->motion, settings->reference.length, report->time);
    row.values[HISTORY_PITCH] = pose.pitch;
    row.values[HISTORY_PLUNGE] = pose.plunge;
    row.values[HISTORY_BODY_FORCE] = flow_body_force(monitor->flow);
    return row;
}

static HistoryRow measure(Monitor *monitor, const StepReport *report)
{
    const Case now = case_at_time(monitor->settings, report->time), *settings = &now;
    const Mesh *mesh = monitor->mesh;
    walls_measure(&monitor->walls, monitor->flow, &now.flow);
    Integrals integrals = {.forces = forces_integrate(settings, mesh->wall_faces,
                                                      monitor->walls.loads, mesh->wall_face_count)};
    if (settings->grid.kind == GRID_BOX)
        integrals.kinetic = kinetic_energy_integrate(mesh, monitor->flow);

    const int samples = PRIMITIVES * settings->probe_count;
    double *sums = NEW(double, INTEGRALS + samples);
    memcpy(sums, &integrals, sizeof integrals);
    probes_sample(monitor->sites, settings->probe_count, mesh, monitor->flow, sums + INTEGRALS);
    comm_sum(mesh->comm, sums, INTEGRALS + samples);
    memcpy(&integrals, sums, sizeof integrals);
    memcpy(monitor->probe_values, sums + INTEGRALS, (size_t)samples * sizeof *sums);
    free(sums);
    return row_of(monitor, report, &integrals);
}

static void take_spectrum(Monitor *monitor, double time_before, const StepReport *report,
                          bool is_last)
{
    if (spectra_are_due(monitor->settings, time_before, report, is_last))
        spectra_measure(&monitor->spectra, monitor->mesh, monitor->flow, monitor->settings, report);
}

void monitor_begin(Monitor *monitor, const March *march)
{
    const StepReport report = {.step = march_step_count(march),
                               .time = march_time(march),
                               .residual = NAN,
                               .residual_drop = NAN};
    const History *history = &monitor->history;
    monitor->last = measure(monitor, &report);
    if (history->row_count) monitor->last = history_row(history, history->row_count - 1);
    take_spectrum(monitor, report.time, &report, march_is_finished(march));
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

void monitor_record(Monitor *monitor, const StepReport *report, bool is_last)
{
    const double time_before = monitor->last.values[HISTORY_TIME];
    monitor->last = measure(monitor, report);
    if (comm_rank(monitor->mesh->comm) == 0) history_append(&monitor->history, &monitor->last);
    average(monitor, time_before, report->time);
    take_spectrum(monitor, time_before, report, is_last);

    const bool is_steady = monitor->settings->time.method == METHOD_STEADY;
    monitor->tally.retries += report->retries;
    monitor->tally.fallback_faces += (double)report->fallback_faces;
    monitor->tally.missed_steps += !is_steady && !report->converged;
}
