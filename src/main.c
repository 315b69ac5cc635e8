#include <errno.h>
#include <signal.h>
#include <string.h>

#include "burble/app/commands.h"
#include "burble/app/host.h"
#include "burble/app/stop.h"
#include "burble/base/clock.h"

static Status print_for(const Options *options, int ranks, const Log *log, Error *error)
{
    switch (options->command) {
    case COMMAND_CHECK: return command_check(options, ranks, log, error);
    case COMMAND_GRID: return command_grid(options, log, error);
    case COMMAND_KEYS: return case_print_keys(log->out, options->operand, options->markdown, error);
    case COMMAND_VERSION: log_info(log, "burble %s", BURBLE_VERSION); return STATUS_OK;
    default: options_print_help(log->out); return STATUS_OK;
    }
}

/* Every command but a run is the work of one rank, and its output is what was asked for. None
 * starts MPI, which aborts wherever it finds a launcher's variables but not the launcher. */
static Status serve(const Options *options, int ranks, const Log *log, Error *error)
{
    TRY(print_for(options, options->ranks ? options->ranks : ranks, log, error));
    if (fflush(log->out) == 0 && !ferror(log->out)) return STATUS_OK;
    return FAILURE(error, STATUS_WRITE_FAILED, "cannot write standard output: %s", strerror(errno));
}

static Status report(Status status, const Error *error)
{
    if (status != STATUS_OK && status != STATUS_STOPPED)
        fprintf(stderr, "error: %s\n", error->message);
    return status;
}

static Status run(const Options *options, Launch launch, double started, Error *error)
{
    stop_catch_signals();
    Comm *comm = launch.has_launcher ? comm_start() : comm_alone();
    const bool is_first = comm_rank(comm) == 0;
    Warnings warnings = {0};
    const Log log = is_first ? (Log){stdout, stderr, &warnings} : (Log){0};
    if (comm_size(comm) == 1 && launch.count > 1)
        log_warning(&log,
                    "the launcher started %d processes, but MPI sees one, so each runs alone; use "
                    "the mpirun of the MPI that burble was built with",
                    launch.count);
    const Status status = comm_agree(comm, command_run(options, comm, started, &log, error), error);
    if (is_first) report(status, error);
    comm_barrier(comm); /* mpirun ends the others as soon as one rank exits with a failure */
    comm_finish(comm);
    warnings_release(&warnings);
    return status;
}

/* Kept apart from main, so that no vector instruction comes before the processor is checked. */
__attribute__((noinline)) static Status execute(char *const *arguments)
{
    const double started = clock_seconds();
    signal(SIGXFSZ, SIG_IGN); /* a file that outgrows its limit is a failed write like any other */
    const Launch launch = host_launch();
    const Log log = {.out = stdout, .warnings = stderr};
    Error error = {""};
    Options options;
    Status status = options_parse(&options, arguments, &error);
    if (status == STATUS_OK && options.command == COMMAND_RUN)
        status = run(&options, launch, started, &error);
    else if (launch.rank > 0)
        status = STATUS_OK; /* the launcher reports the first rank's */
    else if (status == STATUS_OK)
        status = report(serve(&options, launch.count, &log, &error), &error);
    else
        report(status, &error);
    options_release(&options);
    return status;
}

int main(int count, char **arguments)
{
    host_require_instructions();
    return (int)execute(arguments + (count > 0));
}
