#include "support/whole_run.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

#include "burble/app/restart.h"
#include "burble/base/memory.h"

static void expect_success(Status status, const Error *error)
{
    if (status != STATUS_OK) fail_msg("%s", error->message);
}

static Status load(WholeRun *run, Error *error)
{
    Checkpoint *checkpoint = NULL;
    TRY(checkpoint_open(&checkpoint, ".", &run->problem.grid, run->comm, &run->log, error));
    const Status status = restart_load(&run->simulation, checkpoint, false, error);
    checkpoint_close(checkpoint);
    return status;
}

static Status set_up(WholeRun *run, const char *text, Parts parts, bool resumes, Error *error)
{
    Problem *problem = &run->problem;
    TRY(case_read(&problem->settings, (CaseInput){.path = "case.nml", .text = text}, &run->log,
                  error));
    problem->has_case = true;
    TRY(problem_create_grid(problem, &run->log, error));
    TRY(problem_settle(problem, &run->log, error));
    TRY(simulation_create(&run->simulation, problem, parts, resumes, run->comm, &run->log, error));
    if (resumes) TRY(load(run, error));
    monitors_begin(&run->simulation.monitors, run->simulation.march);
    return STATUS_OK;
}

static WholeRun *create(const char *text, Parts parts, bool resumes)
{
    WholeRun *run = NEW(WholeRun, 1);
    run->comm = comm_alone();
    Error error;
    expect_success(set_up(run, text, parts, resumes, &error), &error);
    return run;
}

WholeRun *whole_run_start(const char *text, Parts parts)
{
    return create(text, parts, false);
}

WholeRun *whole_run_resume(const char *text, Parts parts)
{
    return create(text, parts, true);
}

void whole_run_release(WholeRun *run)
{
    simulation_release(&run->simulation);
    problem_release(&run->problem);
    comm_finish(run->comm);
    free(run);
}

void whole_run_step(WholeRun *run, int steps)
{
    StepReport report;
    Error error;
    for (int n = 0; n < steps; n++)
        expect_success(simulation_step(&run->simulation, &report, &error), &error);
}

void whole_run_save(WholeRun *run)
{
    Error error;
    expect_success(restart_save(&run->simulation, ".", &error), &error);
}
