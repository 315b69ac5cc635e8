/* Files that appear whole or not at all: written under a temporary name, synced, read back, then
 * renamed. A failure gives STATUS_WRITE_FAILED and harms no earlier file. No call is collective. */
#ifndef BURBLE_IO_ATOMIC_FILE_H
#define BURBLE_IO_ATOMIC_FILE_H

#include <stddef.h>
#include <stdint.h>

#include "burble/base/error.h"

/* Added to a path to name its temporary. Only a killed process leaves one behind, and the next
 * write of that path replaces it. */
#define ATOMIC_FILE_SUFFIX ".tmp"

/* Writes or replaces a file that fits in memory. */
Status atomic_file_write(const char *path, const void *bytes, size_t size, Error *error);

/* For files that are written in several steps, to `temporary`. */
typedef struct {
    char *path, *temporary;
} AtomicFile;

AtomicFile atomic_file_create(const char *path);
/* Removes the temporary, unless it was committed. Ranks that share a file must agree that they have
 * all released it before they write that path again. */
void atomic_file_release(AtomicFile *file);

/* The failure to write this file that an errno value stands for; success if that is zero. */
Status atomic_file_outcome(const AtomicFile *file, int code, Error *error);
/* Fails if the file would pass the process's limit on sizes, where a write would raise SIGXFSZ. */
Status atomic_file_require_size(const AtomicFile *file, int64_t size, Error *error);
/* Fails unless the temporary holds these bytes. */
Status atomic_file_verify(const AtomicFile *file, int64_t offset, const void *bytes, size_t size,
                          Error *error);
/* Writes into the temporary, syncs it and verifies it. */
Status atomic_file_put(const AtomicFile *file, int64_t offset, const void *bytes, size_t size,
                       Error *error);
/* Puts the synced temporary in place. If `keep_as` is not null, the file that it replaces gets that
 * name; one of the two names holds a whole file at every moment. */
Status atomic_file_commit(const AtomicFile *file, const char *keep_as, Error *error);

#endif
