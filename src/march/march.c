#include "burble/march/march.h"

#include <stdlib.h>

#include "burble/base/clock.h"
#include "burble/base/memory.h"
#include "burble/flow/gradient.h"
#include "burble/march/diagnosis.h"
#include "burble/mesh/metrics.h"

static double knob(const char *name, double fallback)
{
    const char *v = getenv(name);
    return v ? atof(v) : fallback;
}

enum { MOST_RETRIES = 3 };

/* What a checkpoint keeps beside the fields. */
typedef struct {
    double step, time;
    double dt; /* of the last step; zero before the first */
    double origin_step,
        origin_time; /* where dt last changed: times count from here, without drift */
    double cfl;
    double peak_residual, residual; /* of a steady run */
} Progress;

struct March {
    Iteration iteration;
    Levels levels;
    TimeSettings settings;
    Progress progress;
};

March *march_create(Flow *flow, const Case *settings)
{
    March *march = NEW(March, 1);
    *march = (March){iteration_create(flow), levels_create(flow, settings->time.method),
                     settings->time, .progress = {.cfl = knob("CFL0", 5)}};
    return march;
}

void march_release(March *march)
{
    if (!march) return;
    levels_release(&march->levels, march->iteration.flow);
    iteration_release(&march->iteration);
    free(march);
}

static double orders_between(double from, double to)
{
    return from > 0 && to > 0 ? log10(from / to) : 0;
}

static bool has_converged(const March *march, double peak, double residual)
{
    return residual <= march->iteration.round_off ||
           orders_between(peak, residual) >= march->settings.residual_drop;
}

static bool attempt_step(March *march, TimeTerm time, int retries, StepReport *report)
{
    Iteration *iteration = &march->iteration;
    Progress *progress = &march->progress;
    const bool steady = march->settings.method == METHOD_STEADY;
    double peak = steady ? progress->peak_residual : 0;
    Norms first = {0}, last = {0};
    iteration->limited_cells = 0;
    for (report->subiterations = 0; report->subiterations < march->settings.subiterations;) {
        const Norms norms = iteration_find_residual(iteration, time, retries >= 2);
        if (getenv("TRACE"))
            fprintf(stderr, "%d %d rho %.3e all %.3e lim %g fb %g cfl %g\n", (int)progress->step,
                    report->subiterations, norms.density, norms.overall, norms.limited_cells,
                    norms.fallback_faces, progress->cfl);
        if (report->subiterations == 0) first = norms;
        if (!isfinite(norms.overall + norms.limited_cells) ||
            norms.overall > 100 * (first.overall + iteration->round_off))
            return false;
        if (report->subiterations > 0) {
            const bool trouble = norms.limited_cells > 0 || norms.overall > 1.2 * last.overall;
            progress->cfl =
                fmax(0.5, fmin(progress->cfl * (trouble ? knob("DOWN", 0.7) : knob("UP", 1.5)),
                               knob("CFLMAX", 1e4)));
        }
        if (report->subiterations == 0 || norms.limited_cells > 0 || retries > 0 ||
            (!steady && progress->cfl < 100))
            iteration_factor(iteration, time, progress->cfl);
        iteration_solve(iteration);
        iteration_update(iteration);
        report->subiterations++;
        last = norms;
        peak = fmax(peak, norms.density);
        report->converged = has_converged(march, peak, norms.density) &&
                            (norms.overall <= 10 * iteration->round_off ||
                             (norms.density > 0 && norms.overall < first.overall));
        if (report->converged && !steady) break;
    }
    double limited = iteration->limited_cells;
    comm_sum(iteration->flow->mesh->comm, &limited, 1);
    report->residual = progress->residual = last.density;
    report->residual_drop = orders_between(peak, last.density);
    report->fallback_faces = (int64_t)last.fallback_faces;
    progress->peak_residual = peak;
    return isfinite(limited);
}

static TimeTerm begin_step(March *march, double previous_dt)
{
    const double start = clock_seconds();
    TimeTerm time = {0};
    if (march->settings.method == METHOD_STEADY)
        levels_save(&march->levels, march->iteration.flow);
    else
        time = levels_begin_step(&march->levels, march->iteration.flow, march->settings.dt,
                                 previous_dt);
    march->iteration.seconds[KERNEL_LEVELS] += clock_seconds() - start;
    return time;
}

static void advance_clock(March *march)
{
    Progress *progress = &march->progress;
    const double dt = march->settings.method == METHOD_STEADY ? 0 : march->settings.dt;
    if (dt != progress->dt) {
        progress->origin_step = progress->step;
        progress->origin_time = progress->time;
    }
    progress->dt = dt;
    progress->step++;
    progress->time = progress->origin_time + (progress->step - progress->origin_step) * dt;
}

Status march_step(March *march, StepReport *report, Error *error)
{
    Flow *flow = march->iteration.flow;
    *report = (StepReport){0};
    TimeTerm time = begin_step(march, march->progress.dt);
    while (!attempt_step(march, time, report->retries, report)) {
        if (report->retries == MOST_RETRIES) {
            error_format(error, "step %d diverged, and so did %d more cautious tries: ",
                         march_step_count(march) + 1, MOST_RETRIES);
            diagnosis_append(flow, &march->levels, error);
            return STATUS_DIVERGED;
        }
        report->retries++;
        march->progress.cfl = fmin(march->progress.cfl, 20) / 4;
        levels_restore(&march->levels, flow);
        if (report->retries == 2) time = begin_step(march, 0);
    }
    advance_clock(march);
    report->step = march_step_count(march);
    report->time = march_time(march);
    return STATUS_OK;
}

int march_step_count(const March *march)
{
    return (int)march->progress.step;
}

double march_time(const March *march)
{
    return march->progress.time;
}

bool march_is_finished(const March *march)
{
    const Progress *progress = &march->progress;
    if (progress->step >= march->settings.steps) return true;
    if (march->settings.method == METHOD_DUAL)
        return progress->time >= march->settings.end_time - 1e-6 * march->settings.dt;
    return progress->step > 0 && progress->residual > 0 &&
           has_converged(march, progress->peak_residual, progress->residual);
}

MarchState march_state(March *march)
{
    static const char *const previous_names[] = {"PreviousDensity",   "PreviousVelocityX",
                                                 "PreviousVelocityY", "PreviousVelocityZ",
                                                 "PreviousPressure",  "PreviousTurbulentSANuTilde"};
    const Flow *flow = march->iteration.flow;
    Progress *progress = &march->progress;
    MarchState state = {.scalars = {{"Step", &progress->step},
                                    {"Time", &progress->time},
                                    {"TimeStep", &progress->dt},
                                    {"OriginStep", &progress->origin_step},
                                    {"OriginTime", &progress->origin_time},
                                    {"CFL", &progress->cfl},
                                    {"PeakResidual", &progress->peak_residual},
                                    {"Residual", &progress->residual}}};
    while (state.scalars[state.scalar_count].name)
        state.scalar_count++;
    for (int equation = 0; equation < flow->equations; equation++) {
        const Quantity quantity = flow_quantity_of(flow, equation);
        state.arrays[state.array_count++] = flow_unknown(flow, quantity);
        if (march->levels.history)
            state.arrays[state.array_count++] =
                (CellArray){previous_names[quantity], march->levels.start, equation};
    }
    if (flow->turbulence.hybrid != HYBRID_NONE)
        state.arrays[state.array_count++] =
            (CellArray){"LesShare", flow->closure, CLOSURE_LES_SHARE};
    return state;
}

void march_resume(March *march)
{
    flow_refresh(march->iteration.flow);
}

void march_kernel_times(const March *march, KernelTime times[MARCH_KERNELS])
{
    static const char *const names[MARCH_KERNELS] = {"residual", "factor", "solve",
                                                     "update",   "ghosts", "time_levels"};
    for (int kernel = 0; kernel < MARCH_KERNELS; kernel++)
        times[kernel] = (KernelTime){names[kernel], march->iteration.seconds[kernel]};
}

double march_bytes_needed(const Case *settings, const Grid *grid, const Part *part)
{
    const int turbulence = settings->turbulence.model != MODEL_NONE,
              equations = EQUATION_TURBULENCE + turbulence;
    double cells = 1, window = 1;
    for (int axis = 0; axis < 3; axis++) {
        cells *= box_size(part->cells, axis);
        window *= box_size(part->cells, axis) +
                  (axis == grid->blocks[part->block].flat_axis ? 0 : 2 * GHOSTS);
    }
    const double planes =
        grid->extruded ? box_size(part->cells, 2) : 1; /* that share their metrics */
    const double padded = 1.15 * cells;
    const double metrics = 8 * window * (METRIC_COUNT + GRADIENT_VARIABLES) + 4 * padded * 26;
    const double fields =
        8 * (window * state_unknown(equations) + padded * (2 * equations + 3 * turbulence));
    return metrics / planes + fields + 4 * padded * (32 + 2 * equations + 2 * turbulence);
}
