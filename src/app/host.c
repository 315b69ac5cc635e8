#include "burble/app/host.h"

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

/* Every launcher hands MPI its rank through the environment. Were one missing here, its ranks would
 * each run alone, and the directory's lock would refuse all but the first. */
bool host_has_launcher(void)
{
    static const char *const prefixes[] = {
        "OMPI_COMM_WORLD_", "PMI_",       "PMIX_",   "SLURM_STEP",
        "MV2_COMM_WORLD_",  "MPI_LOCAL",  "MPIRUN_", "PALS_",
        "ALPS_APP_",        "FLUX_TASK_", "JSM_"};
    for (char **variable = environ; *variable; variable++)
        for (int n = 0; n < COUNT_OF(prefixes); n++)
            if (strncmp(*variable, prefixes[n], strlen(prefixes[n])) == 0) return true;
    return false;
}

/* The innermost launcher comes first. */
long host_launched_count(void)
{
    static const char *const names[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"};
    for (int n = 0; n < COUNT_OF(names); n++) {
        const char *count = getenv(names[n]);
        if (count) return strtol(count, NULL, 10);
    }
    return 1;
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
    return !host_has_launcher() || launcher_has_terminal();
}
