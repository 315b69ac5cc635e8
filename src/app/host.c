#include "burble/app/host.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "burble/base/memory.h"

extern char **environ; /* NOLINT(readability-redundant-declaration): POSIX leaves it to us */

static void refuse_processor(int signal_number)
{
    static const char message[] =
        "error: this burble was built for a processor with instructions that this one lacks; build "
        "it on this machine, or with cmake -DBURBLE_ARCH=NAME (such as x86-64-v3)\n";
    (void)signal_number;
    (void)!write(STDERR_FILENO, message, sizeof message - 1);
    _Exit(STATUS_BAD_INPUT);
}

/* The usual differences between nodes are found at once; the signal covers all the others. */
void host_require_instructions(void)
{
    signal(SIGILL, refuse_processor);
#ifdef __AVX2__
    if (!__builtin_cpu_supports("avx2")) refuse_processor(0);
#endif
#ifdef __AVX512F__
    if (!__builtin_cpu_supports("avx512f")) refuse_processor(0);
#endif
}

static bool has_variable_like(const char *const *prefixes, int count)
{
    for (char **variable = environ; *variable; variable++)
        for (int n = 0; n < count; n++)
            if (strncmp(*variable, prefixes[n], strlen(prefixes[n])) == 0) return true;
    return false;
}

/* The value of the first of the variables that is set. */
static long first_number(const char *const *names, int count, long otherwise)
{
    for (int n = 0; n < count; n++) {
        const char *value = getenv(names[n]);
        if (value) return strtol(value, NULL, 10);
    }
    return otherwise;
}

/* The shell of `srun --pty bash` is the task, and its commands merely inherit the task's variables.
 * They differ from a task, or from what a task's script starts, by having both a terminal and a
 * process group of their own. */
static bool is_typed_in_slurm_shell(void)
{
    const char *task = getenv("SLURM_TASK_PID");
    if (!task || !getenv("SLURM_PTY_PORT")) return false;
    const int terminal = open("/dev/tty", O_RDONLY | O_NOCTTY);
    if (terminal < 0) return false;
    close(terminal);
    return getpgid((pid_t)strtol(task, NULL, 10)) != getpgrp();
}

/* Every launcher hands MPI its rank through the environment. Were one missing here, its ranks would
 * each run alone, and the directory's lock would refuse all but the first. */
Launch host_launch(void)
{
    static const char *const launchers[] = {
        "OMPI_COMM_WORLD_", "MV2_COMM_WORLD_", "MPI_LOCAL", "MPIRUN_", "PALS_",
        "ALPS_APP_",        "FLUX_TASK_",      "JSM_"};
    static const char *const slurm[] = {"SLURM_STEP"}, *const interfaces[] = {"PMI_", "PMIX_"};
    /* The innermost launcher comes first. */
    static const char *const counts[] = {"OMPI_COMM_WORLD_SIZE", "MV2_COMM_WORLD_SIZE", "PMI_SIZE",
                                         "FLUX_JOB_SIZE", "SLURM_STEP_NUM_TASKS"};
    static const char *const ranks[] = {
        "OMPI_COMM_WORLD_RANK", "MV2_COMM_WORLD_RANK", "PMI_RANK",  "PALS_RANKID",
        "ALPS_APP_PE",          "FLUX_TASK_RANK",      "PMIX_RANK", "SLURM_PROCID"};
    const Launch alone = {.count = 1};
    const Launch launch = {.has_launcher = true,
                           .rank = (int)first_number(ranks, COUNT_OF(ranks), 0),
                           .count = (int)first_number(counts, COUNT_OF(counts), 1)};
    if (has_variable_like(launchers, COUNT_OF(launchers))) return launch;
    /* A step of one task has no use for MPI, which may refuse to start under srun. */
    if (has_variable_like(slurm, COUNT_OF(slurm)))
        return launch.count > 1 && !is_typed_in_slurm_shell() ? launch : alone;
    return has_variable_like(interfaces, COUNT_OF(interfaces)) ? launch : alone;
}

/* mpirun gives its ranks a terminal of its own making, so what counts is where its output goes. */
static bool launcher_has_terminal(void)
{
    char link[64], target[64] = "";
    snprintf(link, sizeof link, "/proc/%ld/fd/1", (long)getppid());
    if (readlink(link, target, sizeof target - 1) < 0) return false;
    const char *own = ttyname(STDOUT_FILENO);
    const bool is_terminal = strstr(target, "/dev/pts/") || strstr(target, "/dev/tty");
    return is_terminal && own && strcmp(own, target) != 0;
}

bool host_has_terminal(void)
{
    const char *kind = getenv("TERM");
    if (!isatty(STDOUT_FILENO) || (kind && strcmp(kind, "dumb") == 0)) return false;
    return !host_launch().has_launcher || launcher_has_terminal();
}
