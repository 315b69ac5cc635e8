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
#include "burble/io/file_calls.h"

Status atomic_file_outcome(const AtomicFile *file, int code, Error *error)
{
    if (code == 0) return STATUS_OK;
    return FAILURE(error, STATUS_WRITE_FAILED, "cannot write %s: %s", file->path, strerror(code));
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

Status atomic_file_require_size(const AtomicFile *file, int64_t size, Error *error)
{
    struct rlimit limit;
    const bool is_too_large = getrlimit(RLIMIT_FSIZE, &limit) == 0 &&
                              limit.rlim_cur != RLIM_INFINITY && (rlim_t)size > limit.rlim_cur;
    return atomic_file_outcome(file, is_too_large ? EFBIG : 0, error);
}

Status atomic_file_verify(const AtomicFile *file, int64_t offset, const void *bytes, size_t size,
                          Error *error)
{
    enum { CHUNK = 1 << 20 };
    const int descriptor = open(file->temporary, O_RDONLY | O_CLOEXEC);
    int code = descriptor < 0 ? errno : 0;
    unsigned char *found = NEW(unsigned char, size < CHUNK ? size : CHUNK);
    bool is_same = true;
    for (size_t done = 0; done < size && code == 0 && is_same; done += CHUNK) {
        const size_t part = size - done < CHUNK ? size - done : CHUNK;
        code = file_read_at(descriptor, offset + (int64_t)done, found, part);
        is_same = memcmp(found, (const char *)bytes + done, part) == 0;
    }
    free(found);
    if (descriptor >= 0) close(descriptor);
    if (code == 0 && is_same) return STATUS_OK;
    return FAILURE(error, STATUS_WRITE_FAILED, "cannot write %s: reading it back: %s", file->path,
                   code ? strerror(code) : "it is not what was written");
}

Status atomic_file_put(const AtomicFile *file, int64_t offset, const void *bytes, size_t size,
                       Error *error)
{
    TRY(atomic_file_require_size(file, offset + (int64_t)size, error));
    const int descriptor = open(file->temporary, O_WRONLY | O_CREAT, 0666);
    if (descriptor < 0) return atomic_file_outcome(file, errno, error);
    const int code = file_write_at(descriptor, offset, bytes, size);
    TRY(atomic_file_outcome(file, file_sync_and_close(descriptor, code), error));
    return atomic_file_verify(file, offset, bytes, size, error);
}

Status atomic_file_commit(const AtomicFile *file, const char *keep_as, Error *error)
{
    if (keep_as && rename(file->path, keep_as) != 0 && errno != ENOENT)
        return FAILURE(error, STATUS_WRITE_FAILED, "cannot write %s: %s", keep_as, strerror(errno));
    if (rename(file->temporary, file->path) != 0) return atomic_file_outcome(file, errno, error);
    /* The file is in place, so a directory that cannot be synced is no failure. */
    char *directory = memory_printf("%s", file->path);
    const int descriptor = open(dirname(directory), O_RDONLY);
    if (descriptor >= 0) file_sync_and_close(descriptor, 0);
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
