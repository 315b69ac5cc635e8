/* The bytes of a file, gzipped or not, seen through a small window that can move anywhere. */
#ifndef BURBLE_GRID_IMPORT_BYTE_SOURCE_H
#define BURBLE_GRID_IMPORT_BYTE_SOURCE_H

#include "burble/grid/import/gzip_reader.h"

enum { BYTE_WINDOW = 1 << 15 };

typedef struct {
    int descriptor;
    GzipReader *gzip; /* null unless the file is gzipped */
    int64_t size;     /* after decompression */
    unsigned char *window;
    int64_t start, end; /* the offsets that the window holds */
} ByteSource;

typedef struct {
    const unsigned char *bytes;
    size_t count;
} ByteView;

/* After a failure there is nothing to release. */
Status byte_source_open(ByteSource *source, const char *path, Error *error);
/* Takes over an allocated string. */
ByteSource byte_source_of_text(char *text);
void byte_source_release(ByteSource *source);

/* The bytes from `offset` on, until the next call: at least `wanted` (up to BYTE_WINDOW) unless the
 * file ends first, and none if it cannot be read. */
ByteView byte_source_view(ByteSource *source, int64_t offset, size_t wanted);

#endif
