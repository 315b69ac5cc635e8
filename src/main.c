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

/* Every command but a run is the work of one rank, and its output is what was asked for. */
static Status serve(const Options *options, int ranks, const Log *log, Error *error)
{
    TRY(print_for(options, options->ranks ? options->ranks : ranks, log, error));
    if (fflush(log->out) == 0 && !ferror(log->out)) return STATUS_OK;
    return FAILURE(error, STATUS_WRITE_FAILED, "cannot write standard output: %s", strerror(errno));
}

/* Kept apart from main, so that no vector instruction comes before the processor is checked. */
__attribute__((noinline)) static Status execute(char *const *arguments)
{
    const double started = clock_seconds();
    Error error = {""};
    Options options;
    Status status = options_parse(&options, arguments, &error);
    const bool is_run = status == STATUS_OK && options.command == COMMAND_RUN;
    if (is_run) stop_catch_signals();
    signal(SIGXFSZ, SIG_IGN); /* a file that outgrows its limit is a failed write like any other */

    Comm *comm = host_has_launcher() ? comm_start() : comm_alone();
    const bool is_first = comm_rank(comm) == 0;
    const Log log = is_first ? (Log){stdout, stderr} : (Log){0};
    if (is_run && comm_size(comm) == 1 && host_launched_count() > 1)
        log_warning(&log,
                    "the launcher started %ld processes, but MPI sees one, so each runs alone; use "
                    "the mpirun of the MPI that burble was built with",
                    host_launched_count());
    if (is_run)
        status = command_run(&options, comm, started, &log, &error);
    else if (status == STATUS_OK && is_first)
        status = serve(&options, comm_size(comm), &log, &error);

    status = comm_agree(comm, status, &error);
    if (is_first && status != STATUS_OK && status != STATUS_STOPPED)
        fprintf(stderr, "error: %s\n", error.message);
    options_release(&options);
    comm_barrier(comm); /* mpirun ends the others as soon as one rank exits with a failure */
    comm_finish(comm);
    return status;
}

int main(int count, char **arguments)
{
    host_require_instructions();
    return (int)execute(arguments + (count > 0));
}
