/* When a steady run may say that it has converged. A source makes chosen tries of a step fail. */
#include <stdlib.h>

#include "support/figures.h"

#include "burble/base/memory.h"
#include "burble/flow/source/source.h"
#include "burble/march/failure.h"
#include "support/scratch.h"
#include "support/whole_run.h"

typedef struct {
    int failures_left;
    bool is_failing;
} Saboteur;

static void *create_saboteur(const Flow *flow, const Case *settings)
{
    (void)flow, (void)settings;
    return NEW(Saboteur, 1);
}

static double begin_try(void *own, Flow *flow, StepPlan plan)
{
    (void)flow, (void)plan;
    Saboteur *saboteur = own;
    saboteur->is_failing = saboteur->failures_left-- > 0;
    return 0;
}

static void poison(const void *own, const SourceRow *row)
{
    if (((const Saboteur *)own)->is_failing) row->net[0] = NAN;
}

static bool always(const Case *settings)
{
    (void)settings;
    return true;
}

static const Source sabotage = {
    .is_in = always,
    .hooks = {.create = create_saboteur, .release = free, .begin_step = begin_try},
    .subtract = poison};

static const Parts parts = {.flow.source = &sabotage};

/* One step is enough for it to converge. */
static const char cylinder[] =
    "&flow mach = 0.3, reynolds = 20 /\n"
    "&grid kind = 'cylinder', nodes = 25, 13, wall_spacing = 0.03, outer_radius = 8 /\n"
    "&time method = 'steady', subiterations = 2000 /\n";

static Status step_after_failures(WholeRun *run, int failures, StepReport *report)
{
    const PlugIns *all = &run->simulation.flow->plug_ins;
    for (const PlugIn *part = all->list; part < all->list + all->count; part++)
        if (part->hooks == &sabotage.hooks) ((Saboteur *)part->own)->failures_left = failures;
    Error error;
    return simulation_step(&run->simulation, report, &error);
}

static double converged_drag(WholeRun *run)
{
    for (int step = 0; step < 20 && !march_is_finished(run->simulation.march); step++)
        whole_run_step(run, 1);
    assert_true(march_has_converged(run->simulation.march));
    return run->simulation.monitors.watch.history.last[HISTORY_FORCES + FORCE_CD];
}

/* Nor after a resume. The last retry is of first order, and has another drag. */
static void a_retried_step_is_never_the_converged_one(void **state)
{
    (void)state;
    WholeRun *run = whole_run_start(cylinder, parts);
    const double drag = converged_drag(run);
    whole_run_release(run);
    for (int failures = 1; failures <= MAX_RETRIES; failures++) {
        StepReport report;
        run = whole_run_start(cylinder, parts);
        assert_int_equal(step_after_failures(run, failures, &report), STATUS_OK);
        assert_int_equal(report.retries, failures);
        assert_true(report.residual_drop >= 8);
        assert_false(report.converged || march_is_finished(run->simulation.march));
        whole_run_save(run);
        whole_run_release(run);
        run = whole_run_resume(cylinder, parts);
        assert_false(march_has_converged(run->simulation.march));
        assert_near(converged_drag(run), drag, 1e-5);
        whole_run_release(run);
    }
}

static void a_residual_that_is_not_a_number_has_not_converged(void **state)
{
    (void)state;
    WholeRun *run = whole_run_start(cylinder, parts);
    StepReport report;
    assert_int_equal(step_after_failures(run, MAX_RETRIES + 1, &report), STATUS_DIVERGED);
    assert_false(march_has_converged(run->simulation.march));
    whole_run_release(run);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(a_retried_step_is_never_the_converged_one),
        SCRATCH_TEST(a_residual_that_is_not_a_number_has_not_converged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
