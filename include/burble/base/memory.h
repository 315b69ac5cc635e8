/* Allocation that never returns null. Sizes that come from input are checked against
 * memory_available() first, so running out here ends the process. Release with free(). */
#ifndef BURBLE_BASE_MEMORY_H
#define BURBLE_BASE_MEMORY_H

#include <stddef.h>

#include "burble/base/error.h"

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* `count` zeroed objects. */
#define NEW(type, count) ((type *)memory_zeroed((size_t)(count), sizeof(type)))

/* Appends to a list that starts as a null pointer with a count of zero. */
#define APPEND(items, count, ...)                                                                  \
    ((items) = memory_make_room(items, (size_t)(count), sizeof(*(items))),                         \
     (items)[count] = (__VA_ARGS__), ++(count))

void *memory_zeroed(size_t count, size_t size) __attribute__((returns_nonnull));
/* Zeroed and aligned for vector code; large blocks ask for huge pages. */
void *memory_aligned(size_t count, size_t size) __attribute__((returns_nonnull));
void *memory_resize(void *items, size_t count, size_t size) __attribute__((returns_nonnull));
/* Grows a list of `count` items, by doubling, so that one more fits. */
void *memory_make_room(void *items, size_t count, size_t size) __attribute__((returns_nonnull));
/* A newly allocated string. */
char *memory_printf(const char *format, ...) PRINTF_LIKE(1, 2) __attribute__((returns_nonnull));

/* The tighter of the ulimits on memory, which each process has to itself; infinite if none. */
typedef struct {
    double bytes, used;
    const char *name;
} ProcessLimit;

ProcessLimit memory_process_limit(void);
double memory_installed(void);
/* The most bytes that one process could have: the smallest of those two and its cgroup's limit. */
double memory_available(void);
/* The peak resident set of this process, in bytes. */
double memory_peak(void);

#endif
