#include "burble/app/results.h"

#include <stdlib.h>
#include <unistd.h>

#include "burble/app/restart.h"
#include "burble/base/clock.h"
#include "burble/base/memory.h"
#include "burble/io/run_directory.h"
#include "burble/io/solution.h"
#include "burble/monitor/statistics.h"
#include "burble/monitor/walls.h"

Status results_write_checkpoint(Job *job, Error *error)
{
    const int step = march_step_count(job->simulation.march);
    if (step == job->checkpoint_step) return STATUS_OK;
    const double begun = clock_seconds();
    TRY(comm_agree(job->comm, step_logs_sync(&job->logs, error), error));
    TRY(restart_save(&job->simulation, job->directory, error));
    job->checkpoint_step = step;
    job->cost.write_seconds += clock_seconds() - begun;
    return STATUS_OK;
}

/* Takes over `path`. With the monitors' results, the file gets their arrays and the history. */
static Status write_flow(Job *job, char *path, const Output *results, Error *error)
{
    const double begun = clock_seconds();
    const Simulation *simulation = &job->simulation;
    const Case now = case_at_time(simulation->settings, march_time(simulation->march));
    Solution solution = {.settings = &now,
                         .mesh = &simulation->mesh,
                         .flow = simulation->flow,
                         .step = march_step_count(simulation->march),
                         .time = march_time(simulation->march)};
    if (results) {
        solution.history = history_table(&simulation->monitors.watch.history);
        solution.extras = results->cell_arrays;
        solution.extra_count = results->cell_array_count;
    }
    const Status status = solution_write(path, &solution, error);
    free((void *)solution.history.columns);
    free(path);
    job->cost.write_seconds += clock_seconds() - begun;
    return status;
}

Status results_write_snapshot(Job *job, bool only_if_missing, Error *error)
{
    const int every = job->simulation.settings->output.solution_every;
    const int step = march_step_count(job->simulation.march);
    if (every == 0 || step == 0 || step % every != 0) return STATUS_OK;
    char *path = run_numbered_path(job->directory, SNAPSHOT_NAME, step);
    bool is_there = only_if_missing && job_is_first_rank(job) && access(path, F_OK) == 0;
    comm_broadcast(job->comm, 0, &is_there, sizeof is_there);
    if (!is_there) return write_flow(job, path, NULL, error);
    free(path);
    return STATUS_OK;
}

static Status write_tables(Job *job, const Output *results, Error *error)
{
    const double begun = clock_seconds();
    const Watch *watch = &job->simulation.monitors.watch;
    const Status status = job_is_first_rank(job)
                              ? monitor_files_write(job->directory, watch, results, error)
                              : STATUS_OK;
    job->cost.write_seconds += clock_seconds() - begun;
    return comm_agree(job->comm, status, error);
}

Status results_write_fields(Job *job, Error *error)
{
    Output results = monitors_results(&job->simulation.monitors);
    Status status = write_flow(job, run_file_path(job->directory, SOLUTION_NAME), &results, error);
    if (status == STATUS_OK) status = write_tables(job, &results, error);
    output_release(&results);
    return status;
}

Status results_write_dump(Job *job, Error *error)
{
    return write_flow(job, run_file_path(job->directory, DUMP_NAME), NULL, error);
}

static Cost total_cost(const Job *job)
{
    Cost cost = job->cost;
    march_kernel_times(job->simulation.march, cost.kernels);
    double sums[MARCH_KERNELS + 1] = {[MARCH_KERNELS] = memory_peak()};
    for (int n = 0; n < MARCH_KERNELS; n++)
        sums[n] = cost.kernels[n].seconds;
    comm_sum(job->comm, sums, COUNT_OF(sums));
    for (int n = 0; n < MARCH_KERNELS; n++)
        cost.kernels[n].seconds = sums[n] / comm_size(job->comm);
    cost.peak_bytes = sums[MARCH_KERNELS];
    return cost;
}

static void print_forces(const Summary *summary, const Log *log)
{
    const Series *series = &summary->averaged;
    if (series->count < 2 || wall_row_count(summary->monitors->watch.mesh->grid) == 0) return;
    const Cycles cycles = watch_cycles(&summary->monitors->watch, *series);
    const double end = series->times[series->count - 1];
    if (cycles.count > 0)
        log_info(log, "means of %d whole cycle%s from time %g to %g, with 95 %% intervals:",
                 cycles.count, cycles.count == 1 ? "" : "s", cycles.start, end);
    else
        log_info(log, "means from time %g to %g, with 95 %% intervals:", series->times[0], end);
    for (Force force = FORCE_CL; force <= FORCE_CM; force++) {
        const Statistics *of = &summary->forces[force];
        log_info(log, "  %s %.5g +- %.2g, rms %.3g", force_name(force), of->mean, of->ci95,
                 of->rms);
    }
    if (isfinite(summary->strouhal)) log_info(log, "  Strouhal number %.4g", summary->strouhal);
}

static void print_si(const Summary *summary, const Log *log)
{
    const Watch *watch = &summary->monitors->watch;
    if (watch->settings->flow.speed == 0 || wall_row_count(watch->mesh->grid) == 0) return;
    const SiResults si = summary_in_si(summary);
    log_info(log, "%s lift %.5g N, drag %.5g N, moment %.5g N m%s",
             summary->averaged.count > 0 ? "mean" : "last", si.lift.mean, si.drag.mean,
             si.moment.mean, watch->mesh->grid->flat ? ", over one metre of span" : "");
    if (isfinite(si.frequency)) log_info(log, "the lift's frequency is %.4g Hz", si.frequency);
}

static void print_setting(const Summary *summary, const Log *log)
{
    const Case *settings = summary->monitors->watch.settings;
    const double *last = summary->monitors->watch.history.last;
    const Pose pose =
        motion_pose(&settings->motion, settings->reference.length, last[HISTORY_TIME]);
    if (settings->motion.kind != MOTION_NONE)
        log_info(log, "the grid has moved to a pitch of %.6g degrees and a plunge of %.6g",
                 pose.pitch, pose.plunge);
}

static void print_doubts(const Summary *summary, const Log *log)
{
    const Case *settings = summary->monitors->watch.settings;
    const Tally *tally = &summary->monitors->tally;
    const double *last = summary->monitors->watch.history.last;
    const double wanted = settings->time.residual_drop;
    if (tally->retries > 0 || tally->fallback_faces > 0)
        log_notice(log,
                   "recovery: retries of a step, %.0f; faces that fell back to lower order, %.0f",
                   tally->retries, tally->fallback_faces);
    if (tally->missed_steps > 0)
        log_notice(log,
                   "%.0f of %.0f steps missed their time.residual_drop of %g; more "
                   "time.subiterations or a smaller time.dt would help",
                   tally->missed_steps, last[HISTORY_STEP], wanted);
}

Status results_write_summary(Job *job, Status ending, const char *reason, Error *error)
{
    const Cost cost = total_cost(job);
    Status status = STATUS_OK;
    if (job_is_first_rank(job)) {
        Summary summary = summary_create(&job->simulation.monitors, ending, reason, cost);
        summary.converged = ending == STATUS_OK && march_has_converged(job->simulation.march);
        if (ending != STATUS_DIVERGED) print_forces(&summary, job->log);
        if (ending != STATUS_DIVERGED) print_si(&summary, job->log);
        print_setting(&summary, job->log);
        print_doubts(&summary, job->log); /* first, so that the file has its warnings */
        status = summary_write(job->directory, &summary, error);
    }
    return comm_agree(job->comm, status, error);
}
