#define _DEFAULT_SOURCE /* NOLINT: the C library's name; it declares madvise */
#include "burble/base/memory.h"

#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "burble/base/cgroup.h"
#include "burble/base/simd.h"

enum { HUGE_PAGE = 2 << 20 };

static void *or_exit(void *block, size_t count, size_t size)
{
    if (block) return block;
    fprintf(stderr, "error: out of memory for another %.3g GB; use more nodes or a smaller grid\n",
            1e-9 * (double)count * (double)size);
    _Exit(STATUS_BAD_INPUT);
}

/* At least one byte; a product that overflows becomes a size that no allocator grants. */
static size_t bytes_of(size_t count, size_t size)
{
    if (count == 0 || size == 0) return 1;
    return count > PTRDIFF_MAX / size ? PTRDIFF_MAX : count * size;
}

void *memory_zeroed(size_t count, size_t size)
{
    return or_exit(calloc(bytes_of(count, size), 1), count, size);
}

void *memory_aligned(size_t count, size_t size)
{
    const size_t bytes = bytes_of(count, size);
    const size_t alignment = bytes >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE;
    void *block = NULL;
    if (posix_memalign(&block, alignment, bytes) != 0) block = NULL;
    block = or_exit(block, count, size);
#ifdef MADV_HUGEPAGE
    if (alignment == HUGE_PAGE) madvise(block, bytes, MADV_HUGEPAGE);
#endif
    return memset(block, 0, bytes);
}

void *memory_resize(void *items, size_t count, size_t size)
{
    return or_exit(realloc(items, bytes_of(count, size)), count, size);
}

void *memory_make_room(void *items, size_t count, size_t size)
{
    const int is_full = (count & (count - 1)) == 0; /* capacities are powers of two */
    return is_full ? memory_resize(items, count ? 2 * count : 1, size) : items;
}

char *memory_printf(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = NEW(char, size);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

double memory_installed(void)
{
    return (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
}

static double limit_of(int resource)
{
    struct rlimit limit;
    const bool is_set = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return is_set ? (double)limit.rlim_cur : INFINITY;
}

ProcessLimit memory_process_limit(void)
{
    enum { MAPPED = 0, DATA = 5, COLUMNS };
    double pages[COLUMNS] = {0};
    char line[256] = "", *next = line;
    FILE *file = fopen("/proc/self/statm", "r");
    if (file && fgets(line, sizeof line, file))
        for (int column = 0; column < COLUMNS; column++)
            pages[column] = strtod(next, &next);
    if (file) fclose(file);
    const double page = (double)sysconf(_SC_PAGESIZE);
    const ProcessLimit mapped = {limit_of(RLIMIT_AS), pages[MAPPED] * page, "ulimit -v"},
                       data = {limit_of(RLIMIT_DATA), pages[DATA] * page, "ulimit -d"};
    return data.bytes - data.used < mapped.bytes - mapped.used ? data : mapped;
}

double memory_available(void)
{
    const double shared = fmin(memory_installed(), cgroup_memory_limit("").bytes);
    return fmin(shared, memory_process_limit().bytes);
}

double memory_peak(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return 1024.0 * (double)usage.ru_maxrss;
}
