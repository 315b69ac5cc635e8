#include "burble/io/directory_lock.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "burble/base/memory.h"

/* The ranks of a killed mpirun outlive it by a second or so; the next job waits that out. */
enum { TRIES = 60, PAUSE_NANOSECONDS = 50 * 1000 * 1000 };

struct DirectoryLock {
    char *directory, *path;
    int file; /* -1 unless the lock is ours */
    bool created_directory;
};

static Status cannot_write(const DirectoryLock *lock, Error *error)
{
    return FAILURE(error, STATUS_WRITE_FAILED, "cannot write to the directory %s: %s",
                   lock->directory, strerror(errno));
}

/* A parent that cannot be made is the cause to report, if the directory cannot be made either. */
static Status make_directory(DirectoryLock *lock, Error *error)
{
    int cause = 0;
    for (char *slash = lock->directory; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        if (mkdir(lock->directory, 0777) != 0 && errno != EEXIST) cause = cause ? cause : errno;
        *slash = '/';
    }
    lock->created_directory = mkdir(lock->directory, 0777) == 0;
    if (lock->created_directory || errno == EEXIST) return STATUS_OK;
    if (cause) errno = cause;
    return cannot_write(lock, error);
}

/* A job that ends unlinks its file, perhaps between another's opening and locking it. */
static bool is_still_linked(int file, const char *path)
{
    struct stat held, named;
    return fstat(file, &held) == 0 && stat(path, &named) == 0 && held.st_ino == named.st_ino;
}

static Status try_to_lock(DirectoryLock *lock, const Log *log, Error *error)
{
    const int file = open(lock->path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0) return cannot_write(lock, error);
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    const bool failed = fcntl(file, F_SETLK, &whole) != 0;
    const bool taken = failed && (errno == EACCES || errno == EAGAIN);
    if (failed && !taken)
        log_warning(log, "%s cannot be locked (%s); see that no other job writes there",
                    lock->directory, strerror(errno));
    if (!taken && is_still_linked(file, lock->path)) {
        lock->file = file;
        return STATUS_OK;
    }
    close(file);
    return FAILURE(error, STATUS_BAD_INPUT,
                   "another job is writing to %s; let it end, or choose another --output",
                   lock->directory);
}

static Status acquire(DirectoryLock *lock, const Log *log, Error *error)
{
    TRY(make_directory(lock, error));
    Status status = try_to_lock(lock, log, error);
    for (int tries = 1; tries < TRIES && status == STATUS_BAD_INPUT; tries++) {
        nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
        status = try_to_lock(lock, log, error);
    }
    return status;
}

Status directory_lock_create(DirectoryLock **lock, const char *directory, const Log *log,
                             Error *error)
{
    *lock = NEW(DirectoryLock, 1);
    **lock = (DirectoryLock){.directory = memory_printf("%s", directory),
                             .path = memory_printf("%s/burble.lock", directory),
                             .file = -1};
    const Status status = acquire(*lock, log, error);
    if (status == STATUS_OK) return status;
    directory_lock_release(*lock);
    *lock = NULL;
    return status;
}

void directory_lock_release(DirectoryLock *lock)
{
    if (!lock) return;
    if (lock->file >= 0) {
        unlink(lock->path);
        close(lock->file);
    }
    if (lock->created_directory) rmdir(lock->directory);
    free(lock->directory);
    free(lock->path);
    free(lock);
}
