#include "burble/io/file_calls.h"

#include <errno.h>
#include <unistd.h>

int file_read_at(int descriptor, int64_t offset, void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t part =
            pread(descriptor, (char *)bytes + done, size - done, offset + (off_t)done);
        if (part == 0) return EIO;
        if (part < 0 && errno != EINTR) return errno;
        if (part > 0) done += (size_t)part;
    }
    return 0;
}

int file_write_at(int descriptor, int64_t offset, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t part =
            pwrite(descriptor, (const char *)bytes + done, size - done, offset + (off_t)done);
        if (part == 0) return ENOSPC;
        if (part < 0 && errno != EINTR) return errno;
        if (part > 0) done += (size_t)part;
    }
    return 0;
}

int file_sync_and_close(int descriptor, int earlier)
{
    int code = earlier;
    /* Some file systems cannot sync at all. */
    if (code == 0 && fsync(descriptor) != 0 && errno != EINVAL && errno != ENOTSUP &&
        errno != ENOSYS)
        code = errno;
    return close(descriptor) != 0 && code == 0 ? errno : code;
}
