#include "burble/grid/import/gzip_reader.h"

#include <stdlib.h>
#include <unistd.h>
#include <zlib.h>

#include "burble/base/memory.h"

/* A restart point costs 40 kB. When they run out, every second one goes and the spacing doubles. */
enum { MAX_RESTARTS = 256, FIRST_SPACING = 1 << 18, CHUNK = 1 << 15, GZIP_MAGIC = 0x1f };

/* Grids pack by a factor of 2 to 10. A large file that packs far better is refused before it has
 * cost minutes. */
enum { ALWAYS_UNPACKED_MB = 500, MAX_RATIO = 100 };

/* zlib's state points back at its stream, so a Position never moves in memory. */
typedef struct {
    z_stream stream;
    int64_t consumed, produced; /* bytes of the file, and of its contents */
    bool between_members;
} Position;

struct GzipReader {
    int descriptor;
    Position *now;
    Position *restarts[MAX_RESTARTS]; /* restart n has produced n * spacing bytes */
    int restart_count;
    int64_t spacing;
    bool damaged;
    unsigned char input[CHUNK], discarded[CHUNK];
};

static Position *position_copy(Position *from)
{
    Position *copy = NEW(Position, 1);
    *copy = *from;
    /* A failed copy is left without a state, so that inflate reports it. */
    if (inflateCopy(&copy->stream, &from->stream) != Z_OK) copy->stream = (z_stream){0};
    copy->stream.avail_in = 0;
    return copy;
}

static void position_release(Position *position)
{
    inflateEnd(&position->stream);
    free(position);
}

static bool has_input(GzipReader *reader)
{
    z_stream *stream = &reader->now->stream;
    if (stream->avail_in > 0) return true;
    const ssize_t count = pread(reader->descriptor, reader->input, CHUNK, reader->now->consumed);
    stream->next_in = reader->input;
    stream->avail_in = count > 0 ? (uInt)count : 0;
    return count > 0;
}

/* Returns how many bytes came: fewer than `count` at the end of the file or where it is damaged. */
static size_t inflate_next(GzipReader *reader, unsigned char *bytes, size_t count)
{
    Position *now = reader->now;
    z_stream *stream = &now->stream;
    stream->next_out = bytes;
    stream->avail_out = (uInt)count;
    while (stream->avail_out > 0 && !reader->damaged) {
        const bool more = has_input(reader);
        if (now->between_members) {
            if (!more || *stream->next_in != GZIP_MAGIC) break;
            inflateReset(stream);
        }
        const uInt offered = stream->avail_in;
        const int result = inflate(stream, Z_NO_FLUSH);
        now->consumed += offered - stream->avail_in;
        now->between_members = result == Z_STREAM_END;
        reader->damaged = result != Z_OK && result != Z_STREAM_END;
    }
    now->produced += (int64_t)(count - stream->avail_out);
    return count - stream->avail_out;
}

static bool skip_to(GzipReader *reader, int64_t offset)
{
    while (reader->now->produced < offset) {
        const int64_t left = offset - reader->now->produced;
        const size_t count = left < CHUNK ? (size_t)left : CHUNK;
        if (inflate_next(reader, reader->discarded, count) < count) return false;
    }
    return true;
}

static void remember_position(GzipReader *reader)
{
    if (reader->restart_count == MAX_RESTARTS) {
        for (int n = 0; n < MAX_RESTARTS; n += 2) {
            position_release(reader->restarts[n + 1]);
            reader->restarts[n / 2] = reader->restarts[n];
        }
        reader->restart_count /= 2;
        reader->spacing *= 2;
    }
    reader->restarts[reader->restart_count++] = position_copy(reader->now);
}

static Status require_ratio(const Position *now, Error *error)
{
    REQUIRE(now->produced <= (int64_t)ALWAYS_UNPACKED_MB * 1000000 ||
                now->produced <= MAX_RATIO * now->consumed,
            error,
            "the file unpacks to more than %d MB, at over %d times its packed size, which is the "
            "limit for gzip; if it is a grid, gunzip it first",
            ALWAYS_UNPACKED_MB, MAX_RATIO);
    return STATUS_OK;
}

static Status survey(GzipReader *reader, int64_t max_bytes, Error *error)
{
    enum { GZIP_HEADER = 16 };
    REQUIRE(inflateInit2(&reader->now->stream, GZIP_HEADER + MAX_WBITS) == Z_OK, error,
            "zlib could not start");
    do {
        REQUIRE(reader->now->produced <= max_bytes, error,
                "the file unpacks to more than the limit of %.3g GB", 1e-9 * (double)max_bytes);
        TRY(require_ratio(reader->now, error));
        remember_position(reader);
    } while (skip_to(reader, reader->restart_count * reader->spacing));
    REQUIRE(!reader->damaged, error, "the gzip data is damaged or cut short");
    return STATUS_OK;
}

Status gzip_reader_create(GzipReader **reader, int descriptor, int64_t max_bytes, int64_t *size,
                          Error *error)
{
    GzipReader *self = NEW(GzipReader, 1);
    self->descriptor = descriptor;
    self->now = NEW(Position, 1);
    self->spacing = FIRST_SPACING;
    const Status status = survey(self, max_bytes, error);
    *size = self->now->produced;
    *reader = status == STATUS_OK ? self : NULL;
    if (status != STATUS_OK) gzip_reader_release(self);
    return status;
}

void gzip_reader_release(GzipReader *reader)
{
    for (int n = 0; n < reader->restart_count; n++)
        position_release(reader->restarts[n]);
    position_release(reader->now);
    free(reader);
}

bool gzip_reader_read(GzipReader *reader, int64_t offset, unsigned char *bytes, size_t count)
{
    if (offset / reader->spacing >= reader->restart_count) return false;
    Position *restart = reader->restarts[offset / reader->spacing];
    if (offset < reader->now->produced || restart->produced > reader->now->produced) {
        position_release(reader->now);
        reader->now = position_copy(restart);
    }
    return skip_to(reader, offset) && inflate_next(reader, bytes, count) == count;
}
