/* Measures how much longer a case's steps would take over a network.
 *
 *     mpirun -np N slow_link CASE.nml [--set group.key=value]...
 *
 * Through MPI's profiling interface, each rank keeps a clock for each of several links. It runs
 * with the rank's CPU time outside MPI, so other load hardly moves it. A message carries the time
 * at which it would arrive, and its receiver's clock waits for that. One run thus times all the
 * links, with the same noise in each. Reductions wait for the last rank but are not delayed, so
 * the differences are the halo exchanges' alone. */
#include <math.h>
#include <stdlib.h>
#include <time.h>

#include "burble/app/simulation.h"
#include "burble/base/memory.h"
#include "burble/parallel/comm_mpi.h"

/* A node has 64 ranks, and a quarter of their messages leave it. So a rank's messages take as long
 * as if they all went through a sixteenth of the node's link. */
#define RANKS_A_LINK 16

enum { LINKS = 4, STAMP_BUFFER_BYTES = 1 << 20 };

static const struct {
    const char *name;
    double latency, bits_a_second;
} links[LINKS] = {{"ideal", 0, INFINITY},
                  {"200 Gb/s, 2 us", 2e-6, 200e9},
                  {"100 Gb/s, 2 us", 2e-6, 100e9},
                  {"25 Gb/s, 30 us", 30e-6, 25e9}};

typedef struct {
    const MPI_Request *request;
    int source;
} Awaited;

/* MPI's functions take no context. */
static struct {
    bool is_running;
    MPI_Comm stamps;
    double left_mpi; /* in CPU time */
    double now[LINKS], link_is_free[LINKS];
    Awaited *awaited;
    int awaited_count;
    double messages, bytes, reductions;
} clocks;

static double cpu_seconds(void)
{
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void enter_mpi(void)
{
    const double work = cpu_seconds() - clocks.left_mpi;
    for (int link = 0; link < LINKS; link++)
        clocks.now[link] += work;
}

static int leave_mpi(int result)
{
    clocks.left_mpi = cpu_seconds();
    return result;
}

static void send_stamp(int count, MPI_Datatype type, int rank)
{
    int size;
    MPI_Type_size(type, &size);
    const double bytes = (double)count * size;
    double arrival[LINKS];
    for (int link = 0; link < LINKS; link++) {
        clocks.link_is_free[link] = fmax(clocks.link_is_free[link], clocks.now[link]) +
                                    8 * bytes * RANKS_A_LINK / links[link].bits_a_second;
        arrival[link] = clocks.link_is_free[link] + links[link].latency;
    }
    MPI_Bsend(arrival, LINKS, MPI_DOUBLE, rank, 0, clocks.stamps);
    clocks.messages++;
    clocks.bytes += bytes;
}

static void wait_for_stamp(int rank)
{
    double arrival[LINKS];
    MPI_Recv(arrival, LINKS, MPI_DOUBLE, rank, 0, clocks.stamps, MPI_STATUS_IGNORE);
    for (int link = 0; link < LINKS; link++)
        clocks.now[link] = fmax(clocks.now[link], arrival[link]);
}

int MPI_Isend(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm,
              MPI_Request *request)
{
    enter_mpi();
    if (clocks.is_running) send_stamp(count, datatype, dest);
    return leave_mpi(PMPI_Isend(buf, count, datatype, dest, tag, comm, request));
}

int MPI_Irecv(void *buf, int count, MPI_Datatype datatype, int source, int tag, MPI_Comm comm,
              MPI_Request *request)
{
    enter_mpi();
    if (clocks.is_running)
        APPEND(clocks.awaited, clocks.awaited_count, ((Awaited){request, source}));
    return leave_mpi(PMPI_Irecv(buf, count, datatype, source, tag, comm, request));
}

int MPI_Waitall(int count, MPI_Request array_of_requests[], MPI_Status *array_of_statuses)
{
    enter_mpi();
    int kept = 0;
    for (int n = 0; n < clocks.awaited_count; n++) {
        const Awaited awaited = clocks.awaited[n];
        if (awaited.request >= array_of_requests && awaited.request < array_of_requests + count)
            wait_for_stamp(awaited.source);
        else
            clocks.awaited[kept++] = awaited;
    }
    clocks.awaited_count = kept;
    return leave_mpi(PMPI_Waitall(count, array_of_requests, array_of_statuses));
}

int MPI_Testall(int count, MPI_Request array_of_requests[], int *flag,
                MPI_Status array_of_statuses[])
{
    enter_mpi();
    return leave_mpi(PMPI_Testall(count, array_of_requests, flag, array_of_statuses));
}

int MPI_Allreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                  MPI_Comm comm)
{
    enter_mpi();
    if (clocks.is_running) {
        PMPI_Allreduce(MPI_IN_PLACE, clocks.now, LINKS, MPI_DOUBLE, MPI_MAX, comm);
        clocks.reductions++;
    }
    return leave_mpi(PMPI_Allreduce(sendbuf, recvbuf, count, datatype, op, comm));
}

static void start_clocks(const Comm *comm)
{
    static char stamp_buffer[STAMP_BUFFER_BYTES];
    MPI_Buffer_attach(stamp_buffer, sizeof stamp_buffer);
    MPI_Comm_dup(comm_mpi(comm), &clocks.stamps);
    for (int link = 0; link < LINKS; link++)
        clocks.now[link] = 0;
    clocks.is_running = true;
    leave_mpi(MPI_SUCCESS);
}

static void print_times(int subiterations, const Log *log)
{
    log_info(log, "rank 0, a sub-iteration: %.1f messages, %.2f MB, %.2f reductions",
             clocks.messages / subiterations, 1e-6 * clocks.bytes / subiterations,
             clocks.reductions / subiterations);
    for (int link = 0; link < LINKS; link++)
        log_info(log, "%-15s %8.2f ms a sub-iteration, %4.1f %% of it waiting for the link",
                 links[link].name, 1e3 * clocks.now[link] / subiterations,
                 100 * (1 - clocks.now[0] / clocks.now[link]));
}

/* The first step also pays for touching the memory, and is not timed. */
static Status time_steps(Simulation *simulation, const Log *log, Error *error)
{
    StepReport report;
    TRY(march_step(simulation->march, &report, error));
    REQUIRE(!march_is_finished(simulation->march), error, "the case needs at least two steps");
    start_clocks(simulation->comm);
    int subiterations = 0;
    while (!march_is_finished(simulation->march)) {
        TRY(march_step(simulation->march, &report, error));
        subiterations += report.subiterations;
    }
    print_times(subiterations, log);
    return STATUS_OK;
}

static Status measure(const Options *options, const Comm *comm, const Log *log, Error *error)
{
    Problem problem = {0};
    Simulation simulation = {0};
    Status status = problem_read_case(&problem, options, log, error);
    if (status == STATUS_OK) status = problem_create_grid(&problem, log, error);
    if (status == STATUS_OK) status = problem_settle(&problem, log, error);
    if (status == STATUS_OK)
        status = simulation_create(&simulation, &problem, (Parts){0}, false, comm, log, error);
    if (status == STATUS_OK) status = time_steps(&simulation, log, error);
    simulation_release(&simulation);
    problem_release(&problem);
    return status;
}

int main(int count, char **arguments)
{
    Comm *comm = comm_start();
    const Log log = comm_rank(comm) == 0 ? (Log){.out = stdout, .warnings = stderr} : (Log){0};
    Error error = {""};
    Options options;
    Status status = options_parse(&options, arguments + (count > 0), &error);
    if (status == STATUS_OK) status = measure(&options, comm, &log, &error);
    if (status != STATUS_OK && log.out) fprintf(stderr, "error: %s\n", error.message);
    options_release(&options);
    comm_finish(comm);
    return (int)status;
}
