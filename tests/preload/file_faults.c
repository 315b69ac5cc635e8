/* Loaded with LD_PRELOAD, this makes a file system fail as those of clusters do. It touches only
 * paths that contain FAULT_PATH. FAULT names the failure, and FAULT_AT is its number:
 *
 *   unsupported  locks fail with that errno value; fallocate and fsync are not offered
 *   short        reads and writes move half of their bytes, and every third one is interrupted
 *   full         that call, counted from 1 over all that need space, finds the disk full
 *   garbled      a write changes a bit of the byte at that offset, and reports success
 */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for syscall and fallocate */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/syscall.h>
#include <unistd.h>

static bool path_has(const char *fault, const char *path)
{
    const char *chosen = getenv("FAULT"), *part = getenv("FAULT_PATH");
    return chosen && part && strcmp(chosen, fault) == 0 && strstr(path, part);
}

static bool file_has(const char *fault, int descriptor)
{
    char link[32], path[PATH_MAX] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    return readlink(link, path, sizeof path - 1) > 0 && path_has(fault, path);
}

static long fault_number(void)
{
    const char *text = getenv("FAULT_AT");
    return text ? strtol(text, NULL, 10) : 0;
}

static int fail(long code)
{
    errno = (int)code;
    return -1;
}

/* Tells the test which call it was. */
static bool fills_disk(bool has_fault, const char *call)
{
    static long calls;
    if (!has_fault || ++calls != fault_number()) return false;
    fprintf(stderr, "[full at %s]\n", call);
    return true;
}

static bool is_interrupted(int descriptor, size_t *size)
{
    static long calls;
    if (!file_has("short", descriptor)) return false;
    *size = (*size + 1) / 2;
    return ++calls % 3 == 0;
}

int open(const char *path, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    const int mode = flags & O_CREAT ? va_arg(rest, int) : 0;
    va_end(rest);
    if (fills_disk(flags & O_CREAT && path_has("full", path), "open")) return fail(ENOSPC);
    return (int)syscall(SYS_openat, AT_FDCWD, path, flags, mode);
}

ssize_t pread(int descriptor, void *bytes, size_t size, off_t offset)
{
    if (is_interrupted(descriptor, &size)) return fail(EINTR);
    return syscall(SYS_pread64, descriptor, bytes, size, offset);
}

ssize_t pwrite(int descriptor, const void *bytes, size_t size, off_t offset)
{
    if (is_interrupted(descriptor, &size)) return fail(EINTR);
    if (fills_disk(file_has("full", descriptor), "write")) {
        syscall(SYS_pwrite64, descriptor, bytes, size / 2, offset);
        return fail(ENOSPC);
    }
    const ssize_t written = syscall(SYS_pwrite64, descriptor, bytes, size, offset);
    const long at = fault_number() - offset;
    if (file_has("garbled", descriptor) && at >= 0 && at < written) {
        const unsigned char byte = ((const unsigned char *)bytes)[at] ^ 1;
        syscall(SYS_pwrite64, descriptor, &byte, (size_t)1, offset + at);
    }
    return written;
}

int fsync(int descriptor)
{
    if (file_has("unsupported", descriptor)) return fail(EINVAL);
    if (fills_disk(file_has("full", descriptor), "sync")) return fail(ENOSPC);
    return (int)syscall(SYS_fsync, descriptor);
}

/* NFS reports a full disk as late as this. */
int close(int descriptor)
{
    const bool wrote =
        file_has("full", descriptor) && (syscall(SYS_fcntl, descriptor, F_GETFL) & O_ACCMODE);
    const int result = (int)syscall(SYS_close, descriptor);
    return fills_disk(wrote, "close") ? fail(ENOSPC) : result;
}

int rename(const char *from, const char *to)
{
    if (fills_disk(path_has("full", from), "rename")) return fail(ENOSPC);
    return renameat(AT_FDCWD, from, AT_FDCWD, to);
}

int flock(int descriptor, int operation)
{
    if (file_has("unsupported", descriptor)) return fail(fault_number());
    return (int)syscall(SYS_flock, descriptor, operation);
}

int fcntl(int descriptor, int command, ...)
{
    va_list rest;
    va_start(rest, command);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    if ((command == F_SETLK || command == F_SETLKW) && file_has("unsupported", descriptor))
        return fail(fault_number());
    return (int)syscall(SYS_fcntl, descriptor, command, argument);
}

int fallocate(int descriptor, int mode, off_t offset, off_t size)
{
    if (file_has("unsupported", descriptor)) return fail(EOPNOTSUPP);
    return (int)syscall(SYS_fallocate, descriptor, mode, offset, size);
}

/* glibc's would write a byte in every block instead, which a test could not see. */
int posix_fallocate(int descriptor, off_t offset, off_t size)
{
    return fallocate(descriptor, 0, offset, size) == 0 ? 0 : errno;
}
