#include "burble/io/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "burble/base/memory.h"

/* `code` is an errno value, or zero. */
static Status outcome(const AtomicFile *file, int code, Error *error)
{
    if (code == 0) return STATUS_OK;
    return FAILURE(error, STATUS_WRITE_FAILED, "cannot write %s: %s", file->path, strerror(code));
}

/* A network file system may report a failed write only now. */
static int close_keeping(int descriptor, int code)
{
    return close(descriptor) != 0 && code == 0 ? errno : code;
}

AtomicFile atomic_file_create(const char *path)
{
    return (AtomicFile){memory_printf("%s", path), memory_printf("%s" ATOMIC_FILE_SUFFIX, path)};
}

void atomic_file_release(AtomicFile *file)
{
    unlink(file->temporary);
    free(file->path);
    free(file->temporary);
    *file = (AtomicFile){0};
}

/* Writing past this limit would raise SIGXFSZ. */
static bool exceeds_size_limit(int64_t size)
{
    struct rlimit limit;
    return getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY &&
           (rlim_t)size > limit.rlim_cur;
}

static int allocate(int descriptor, int64_t size)
{
    int code = EINTR;
    while (code == EINTR)
        code = posix_fallocate(descriptor, 0, size);
    /* An empty file, or a file system that cannot promise space. */
    return code == EINVAL || code == EOPNOTSUPP ? 0 : code;
}

Status atomic_file_reserve(const AtomicFile *file, int64_t size, Error *error)
{
    if (exceeds_size_limit(size)) return outcome(file, EFBIG, error);
    const int descriptor = open(file->temporary, O_RDWR | O_CREAT, 0666);
    if (descriptor < 0) return outcome(file, errno, error);
    return outcome(file, close_keeping(descriptor, allocate(descriptor, size)), error);
}

static int write_all(int descriptor, const char *bytes, size_t size, int64_t offset)
{
    for (size_t done = 0; done < size;) {
        const ssize_t part = pwrite(descriptor, bytes + done, size - done, offset + (off_t)done);
        if (part < 0 && errno != EINTR) return errno;
        if (part > 0) done += (size_t)part;
    }
    return 0;
}

Status atomic_file_put(const AtomicFile *file, int64_t offset, const void *bytes, size_t size,
                       Error *error)
{
    if (exceeds_size_limit(offset + (int64_t)size)) return outcome(file, EFBIG, error);
    const int descriptor = open(file->temporary, O_WRONLY | O_CREAT, 0666);
    if (descriptor < 0) return outcome(file, errno, error);
    const int code = write_all(descriptor, bytes, size, offset);
    return outcome(file, close_keeping(descriptor, code), error);
}

static int sync_path(const char *path, int mode)
{
    const int descriptor = open(path, mode);
    if (descriptor < 0) return errno;
    return close_keeping(descriptor, fsync(descriptor) == 0 || errno == EINVAL ? 0 : errno);
}

Status atomic_file_commit(const AtomicFile *file, const char *keep_as, Error *error)
{
    TRY(outcome(file, sync_path(file->temporary, O_WRONLY), error));
    if (keep_as && rename(file->path, keep_as) != 0 && errno != ENOENT)
        return FAILURE(error, STATUS_WRITE_FAILED, "cannot write %s: %s", keep_as, strerror(errno));
    if (rename(file->temporary, file->path) != 0) return outcome(file, errno, error);
    /* The file is in place, so a directory that cannot be synced is no failure. */
    char *directory = memory_printf("%s", file->path);
    sync_path(dirname(directory), O_RDONLY);
    free(directory);
    return STATUS_OK;
}

Status atomic_file_write(const char *path, const void *bytes, size_t size, Error *error)
{
    AtomicFile file = atomic_file_create(path);
    unlink(file.temporary);
    Status status = atomic_file_put(&file, 0, bytes, size, error);
    if (status == STATUS_OK) status = atomic_file_commit(&file, NULL, error);
    atomic_file_release(&file);
    return status;
}
