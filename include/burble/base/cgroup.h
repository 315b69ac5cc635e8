/* The limit on memory that Linux's control groups, version 1 or 2, put on this process. */
#ifndef BURBLE_BASE_CGROUP_H
#define BURBLE_BASE_CGROUP_H

typedef struct {
    double bytes; /* infinite if there is none */
    int group;    /* the same, and not negative, for all processes that share the limit */
} CgroupLimit;

/* The tightest limit of the process's own group and those above it: a scheduler puts a task in a
 * group below the job's. `root` is the path of the file system's root, "" for the real one. */
CgroupLimit cgroup_memory_limit(const char *root);

#endif
