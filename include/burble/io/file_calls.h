/* The system's calls on an open file, repeated until they are complete. Each returns an errno
 * value, or zero. */
#ifndef BURBLE_IO_FILE_CALLS_H
#define BURBLE_IO_FILE_CALLS_H

#include <stddef.h>
#include <stdint.h>

/* A file that ends too soon gives EIO. */
int file_read_at(int descriptor, int64_t offset, void *bytes, size_t size);
int file_write_at(int descriptor, int64_t offset, const void *bytes, size_t size);
/* Succeeds on a file system that cannot sync at all. */
int file_sync(int descriptor);
/* A network file system may report a failed write only here. An `earlier` failure is returned in
 * preference, and the file is closed in any case. */
int file_sync_and_close(int descriptor, int earlier);

#endif
