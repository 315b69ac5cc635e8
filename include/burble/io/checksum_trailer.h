/* A last line, beyond the end that HDF5 knows, with a checkpoint's format version and a checksum of
 * the whole file. It is checked first, because HDF5 can crash or hang on a damaged file. */
#ifndef BURBLE_IO_CHECKSUM_TRAILER_H
#define BURBLE_IO_CHECKSUM_TRAILER_H

#include "burble/io/atomic_file.h"
#include "burble/parallel/comm.h"

typedef enum {
    TRAILER_SOUND,
    TRAILER_NEWER, /* sound, but of a format that this version cannot read */
    TRAILER_BROKEN,
    TRAILER_ABSENT /* the file has none, or cannot be read */
} TrailerState;

enum { CHECKPOINT_FORMAT = 1 };

/* Collective: the ranks share the reading. */
Status checksum_trailer_append(const AtomicFile *file, const Comm *comm, Error *error);
/* Collective. Unless the trailer is sound, `cause` names the file and says what is wrong. */
TrailerState checksum_trailer_check(const char *path, const Comm *comm, Error *cause);

#endif
