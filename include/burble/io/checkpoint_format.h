/* What the writer and the reader of checkpoints share. */
#ifndef BURBLE_IO_CHECKPOINT_FORMAT_H
#define BURBLE_IO_CHECKPOINT_FORMAT_H

#include "burble/io/checkpoint.h"

#define CHECKPOINT_GROUP "BurbleCheckpoint"
#define CHECKPOINT_SCALARS "Scalars"
#define CHECKPOINT_SERIES "Series"
#define CHECKPOINT_TEXTS "Texts"
#define CHECKPOINT_CHECKSUMS "Checksums"

typedef struct {
    char digits[17];
} Checksum;

/* A piece's term of an array's checksum. It depends on each cell's bits and place in its block, so
 * the sum over the pieces does not depend on the split. */
uint64_t checkpoint_hash(const Mesh *mesh, int piece, const double *values);
/* Collective. Adds up the ranks' terms. */
Checksum checkpoint_checksum(uint64_t own, const Comm *comm);

#endif
