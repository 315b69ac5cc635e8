/* A temporary file that all ranks write at once. The file is cut into stripes, and each stripe has
 * one writer, to which the others send their parts of it. So the file system sees long writes, and
 * needs no locks: no two nodes ever write the same page. */
#ifndef BURBLE_IO_SHARED_FILE_H
#define BURBLE_IO_SHARED_FILE_H

#include "burble/io/atomic_file.h"
#include "burble/parallel/comm.h"

typedef struct SharedFile SharedFile;

/* Collective. Starts the file's temporary afresh; it is to be `size` bytes long, as rank 0 knows.
 * After a failure there is nothing to close. */
Status shared_file_create(SharedFile **shared, const AtomicFile *file, int64_t size,
                          const Comm *comm, Error *error);
/* The bytes may wait in memory until the next flush. No two puts may overlap. */
void shared_file_put(SharedFile *shared, int64_t offset, const void *bytes, size_t size);
/* Collective. */
void shared_file_flush(SharedFile *shared);
/* Collective. Flushes and syncs the file, and reports any rank's failure to write it. */
Status shared_file_close(SharedFile *shared, Error *error);

#endif
