/* Lets one job at a time write to a directory. The operating system holds the lock, so it ends with
 * the process, however that ends. */
#ifndef BURBLE_IO_DIRECTORY_LOCK_H
#define BURBLE_IO_DIRECTORY_LOCK_H

#include "burble/base/log.h"

typedef struct DirectoryLock DirectoryLock;

/* Creates the directory, with its parents, if need be. Another job's lock gives STATUS_BAD_INPUT.
 * After a failure the lock is null. */
Status directory_lock_create(DirectoryLock **lock, const char *directory, const Log *log,
                             Error *error);
/* Also removes a directory that the lock created and that is still empty. Accepts null. */
void directory_lock_release(DirectoryLock *lock);

#endif
