#include "burble/io/shared_file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "burble/base/memory.h"
#include "burble/base/random.h"
#include "burble/io/file_calls.h"
#include "burble/parallel/exchange.h"

enum {
    STRIPE = 1 << 20,   /* Lustre's usual one, and a multiple of every size of page */
    LONG_RUN = 1 << 16, /* worth a write of its own */
    MAX_WAITING = 1 << 22
};

/* Adjacent bytes within one stripe. In a parcel, each run is followed by its bytes. */
typedef struct {
    int64_t offset;
    size_t size;
    const unsigned char *bytes; /* set by the receiver */
} Run;

struct SharedFile {
    const AtomicFile *file;
    const Comm *comm;
    int descriptor;
    int failure;    /* an errno value, or zero. A rank that has failed still takes part. */
    Bytes *parcels; /* for each rank */
};

/* An NFS client may remember that this name meant the last temporary, which is now a finished file.
 * Opening the directory makes it look again, and a file that is not empty is never written. */
static int open_from_another_rank(const char *path, int *descriptor)
{
    char *copy = memory_printf("%s", path);
    DIR *directory = opendir(dirname(copy));
    if (directory) closedir(directory);
    free(copy);
    *descriptor = open(path, O_WRONLY | O_CLOEXEC);
    if (*descriptor < 0) return errno;
    return lseek(*descriptor, 0, SEEK_END) == 0 ? 0 : ESTALE;
}

static Status open_on_all(const AtomicFile *file, int64_t size, const Comm *comm, int *descriptor,
                          Error *error)
{
    const bool leads = comm_rank(comm) == 0;
    comm_broadcast(comm, 0, &size, sizeof size);
    Status status = atomic_file_require_size(file, size, error);
    if (leads && status == STATUS_OK) {
        unlink(file->temporary);
        *descriptor = open(file->temporary, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
        status = atomic_file_outcome(file, *descriptor < 0 ? errno : 0, error);
    }
    TRY(comm_agree(comm, status, error));
    const int code = leads ? 0 : open_from_another_rank(file->temporary, descriptor);
    return comm_agree(comm, atomic_file_outcome(file, code, error), error);
}

Status shared_file_create(SharedFile **shared, const AtomicFile *file, int64_t size,
                          const Comm *comm, Error *error)
{
    int descriptor = -1;
    const Status status = open_on_all(file, size, comm, &descriptor, error);
    if (status != STATUS_OK) {
        if (descriptor >= 0) close(descriptor);
        return status;
    }
    *shared = NEW(SharedFile, 1);
    **shared = (SharedFile){file, comm, descriptor, 0, NEW(Bytes, comm_size(comm))};
    return STATUS_OK;
}

/* Scattered, since blocks of equal size could send a whole array to one rank if they took turns. */
static int writer_of(const SharedFile *shared, int64_t offset)
{
    Random stripe = {(uint64_t)(offset / STRIPE)};
    return (int)(random_bits(&stripe) % (uint64_t)comm_size(shared->comm));
}

static void write_out(SharedFile *shared, int64_t offset, const void *bytes, size_t size)
{
    if (!shared->failure) shared->failure = file_write_at(shared->descriptor, offset, bytes, size);
}

void shared_file_put(SharedFile *shared, int64_t offset, const void *bytes, size_t size)
{
    for (const unsigned char *next = bytes; size > 0;) {
        const size_t room = (size_t)(STRIPE - offset % STRIPE);
        const Run run = {.offset = offset, .size = size < room ? size : room};
        const int writer = writer_of(shared, offset);
        if (writer == comm_rank(shared->comm) && run.size >= LONG_RUN) {
            write_out(shared, offset, next, run.size);
        } else {
            bytes_append(&shared->parcels[writer], &run, sizeof run);
            bytes_append(&shared->parcels[writer], next, run.size);
        }
        offset += (int64_t)run.size;
        next += run.size;
        size -= run.size;
    }
    if (comm_size(shared->comm) == 1 && shared->parcels[0].size > MAX_WAITING)
        shared_file_flush(shared);
}

static int compare_runs(const void *a, const void *b)
{
    const int64_t first = ((const Run *)a)->offset, second = ((const Run *)b)->offset;
    return (first > second) - (first < second);
}

/* A new list, in the file's order. */
static Run *list_runs(const Bytes *parcels, int ranks, size_t *count)
{
    Run *runs = NULL;
    *count = 0;
    for (int rank = 0; rank < ranks; rank++)
        for (size_t at = 0; at < parcels[rank].size;) {
            Run run;
            memcpy(&run, parcels[rank].data + at, sizeof run);
            run.bytes = parcels[rank].data + at + sizeof run;
            APPEND(runs, *count, run);
            at += sizeof run + run.size;
        }
    if (runs) qsort(runs, *count, sizeof *runs, compare_runs);
    return runs;
}

/* Runs that follow one another in a stripe go out in one write. */
static void write_runs(SharedFile *shared, const Run *runs, size_t count)
{
    Bytes joined = {0};
    for (size_t n = 0; n < count; n++) {
        bytes_append(&joined, runs[n].bytes, runs[n].size);
        const int64_t end = runs[n].offset + (int64_t)runs[n].size;
        if (n + 1 < count && runs[n + 1].offset == end && end % STRIPE != 0) continue;
        write_out(shared, end - (int64_t)joined.size, joined.data, joined.size);
        joined.size = 0;
    }
    bytes_release(&joined);
}

void shared_file_flush(SharedFile *shared)
{
    const int ranks = comm_size(shared->comm);
    comm_exchange(shared->comm, shared->parcels);
    size_t count = 0;
    Run *runs = list_runs(shared->parcels, ranks, &count);
    write_runs(shared, runs, count);
    free(runs);
    for (int rank = 0; rank < ranks; rank++)
        bytes_release(&shared->parcels[rank]);
}

Status shared_file_close(SharedFile *shared, Error *error)
{
    shared_file_flush(shared);
    const int code = file_sync_and_close(shared->descriptor, shared->failure);
    const Status status =
        comm_agree(shared->comm, atomic_file_outcome(shared->file, code, error), error);
    free(shared->parcels);
    free(shared);
    return status;
}
