/* A last line, beyond the end that HDF5 knows, with a checkpoint's format version and a checksum of
 * the whole file. It is checked first, because HDF5 can crash or hang on a damaged file. */
#ifndef BURBLE_IO_SEAL_H
#define BURBLE_IO_SEAL_H

#include "burble/io/atomic_file.h"
#include "burble/parallel/comm.h"

typedef enum {
    SEAL_SOUND,
    SEAL_NEWER, /* sound, but of a format that this version cannot read */
    SEAL_BROKEN,
    SEAL_ABSENT /* the file has none, or cannot be read */
} SealState;

enum { CHECKPOINT_FORMAT = 1 };

/* Collective: the ranks share the reading. */
Status seal_append(const AtomicFile *file, const Comm *comm, Error *error);
/* Collective. Unless the seal is sound, `cause` names the file and says what is wrong. */
SealState seal_check(const char *path, const Comm *comm, Error *cause);

#endif
