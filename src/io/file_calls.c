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

int file_sync(int descriptor)
{
    if (fsync(descriptor) == 0) return 0;
    return errno == EINVAL || errno == ENOTSUP || errno == ENOSYS ? 0 : errno;
}

int file_sync_and_close(int descriptor, int earlier)
{
    const int code = earlier ? earlier : file_sync(descriptor);
    return close(descriptor) != 0 && code == 0 ? errno : code;
}
