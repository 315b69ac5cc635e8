#include "burble/io/checksum_trailer.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "burble/base/memory.h"
#include "burble/io/file_calls.h"

#define TRAILER_OPENING "\nburble checkpoint format "
#define TRAILER_MIDDLE " crc32 "

/* The checksum covers every byte before its own digits. This layout holds for all formats. */
enum {
    VERSION_AT = sizeof TRAILER_OPENING - 1,
    DIGITS_AT = VERSION_AT + 4 + sizeof TRAILER_MIDDLE - 1,
    TRAILER_SIZE = DIGITS_AT + 8 + 1,
    CHUNK = 1 << 20
};

typedef struct {
    int64_t size; /* of the file */
    int failure;  /* an errno value, or zero */
    char text[TRAILER_SIZE + 1];
} Ending;

typedef struct {
    int64_t size;
    uLong crc;
    int failure;
} Share;

static Ending read_ending(const char *path)
{
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK);
    if (descriptor < 0) return (Ending){.failure = errno};
    struct stat status;
    Ending ending = {.size = fstat(descriptor, &status) == 0 ? status.st_size : 0};
    if (ending.size >= TRAILER_SIZE)
        ending.failure =
            file_read_at(descriptor, ending.size - TRAILER_SIZE, ending.text, TRAILER_SIZE);
    close(descriptor);
    return ending;
}

/* Collective. */
static Ending shared_ending(const char *path, const Comm *comm)
{
    Ending ending = comm_rank(comm) == 0 ? read_ending(path) : (Ending){0};
    comm_broadcast(comm, 0, &ending, sizeof ending);
    return ending;
}

static Share read_share(const char *path, int64_t from, int64_t to)
{
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK);
    if (descriptor < 0) return (Share){.failure = errno};
    Share share = {.size = to - from};
    unsigned char *chunk = NEW(unsigned char, CHUNK);
    for (int64_t at = from; at < to && !share.failure; at += CHUNK) {
        const size_t size = (size_t)(to - at < CHUNK ? to - at : CHUNK);
        share.failure = file_read_at(descriptor, at, chunk, size);
        share.crc = crc32(share.crc, chunk, (uInt)size);
    }
    free(chunk);
    close(descriptor);
    return share;
}

/* Collective. The checksum of a file's first bytes. */
static Share read_all_shares(const char *path, int64_t size, const Comm *comm)
{
    const int rank = comm_rank(comm), ranks = comm_size(comm);
    const Share own = read_share(path, size * rank / ranks, size * (rank + 1) / ranks);
    size_t count = 0;
    Share *shares = comm_gather_all(comm, &own, 1, sizeof own, &count), whole = {.size = size};
    for (size_t share = 0; share < count; share++) {
        whole.crc = crc32_combine(whole.crc, shares[share].crc, (z_off_t)shares[share].size);
        if (shares[share].failure) whole.failure = shares[share].failure;
    }
    free(shares);
    return whole;
}

static void put_digits(char trailer[TRAILER_SIZE + 1], uLong crc)
{
    snprintf(trailer + DIGITS_AT, TRAILER_SIZE + 1 - DIGITS_AT, "%08x\n", (unsigned)crc);
}

Status checksum_trailer_append(const AtomicFile *file, const Comm *comm, Error *error)
{
    const Ending ending = shared_ending(file->temporary, comm);
    const Share body = read_all_shares(file->temporary, ending.size, comm);
    if (ending.failure || body.failure)
        return FAILURE(error, STATUS_WRITE_FAILED, "cannot write %s: reading it back: %s",
                       file->path, strerror(ending.failure ? ending.failure : body.failure));
    char trailer[TRAILER_SIZE + 1];
    snprintf(trailer, sizeof trailer, TRAILER_OPENING "%04d" TRAILER_MIDDLE, CHECKPOINT_FORMAT);
    put_digits(trailer, crc32(body.crc, (const Bytef *)trailer, DIGITS_AT));
    const Status status = comm_rank(comm) == 0
                              ? atomic_file_put(file, ending.size, trailer, TRAILER_SIZE, error)
                              : STATUS_OK;
    return comm_agree(comm, status, error);
}

TrailerState checksum_trailer_check(const char *path, const Comm *comm, Error *cause)
{
    const Ending ending = shared_ending(path, comm);
    if (ending.failure)
        return FAILURE(cause, TRAILER_ABSENT, "cannot read %s: %s", path, strerror(ending.failure));
    if (memcmp(ending.text, TRAILER_OPENING, VERSION_AT) != 0)
        return FAILURE(cause, TRAILER_ABSENT,
                       "%s is damaged: it was cut short or altered, and has lost its checksum",
                       path);
    const Share body = read_all_shares(path, ending.size - TRAILER_SIZE + DIGITS_AT, comm);
    if (body.failure)
        return FAILURE(cause, TRAILER_BROKEN, "cannot read %s: %s", path, strerror(body.failure));
    Ending expected = ending;
    put_digits(expected.text, body.crc);
    if (memcmp(expected.text, ending.text, TRAILER_SIZE) != 0)
        return FAILURE(cause, TRAILER_BROKEN, "%s is damaged: it does not match its checksum",
                       path);
    const long format = strtol(ending.text + VERSION_AT, NULL, 10);
    if (format > CHECKPOINT_FORMAT)
        return FAILURE(cause, TRAILER_NEWER,
                       "%s has checkpoint format %ld, but burble " BURBLE_VERSION
                       " reads formats up to %d; use a newer burble",
                       path, format, CHECKPOINT_FORMAT);
    return TRAILER_SOUND;
}
