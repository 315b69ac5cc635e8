/* Reads any part of a gzipped file, by restarting from remembered states of the decompressor. */
#ifndef BURBLE_GRID_IMPORT_GZIP_READER_H
#define BURBLE_GRID_IMPORT_GZIP_READER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "burble/base/error.h"

typedef struct GzipReader GzipReader;

/* Decompresses the whole file once, which verifies it and gives its `size`. The descriptor stays
 * the caller's. After a failure there is nothing to release. */
Status gzip_reader_create(GzipReader **reader, int descriptor, int64_t max_bytes, int64_t *size,
                          Error *error);
void gzip_reader_release(GzipReader *reader);

bool gzip_reader_read(GzipReader *reader, int64_t offset, unsigned char *bytes, size_t count);

#endif
