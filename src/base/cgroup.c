/* The files are those of cgroups(7) and proc(5). */
#include "burble/base/cgroup.h"

#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "burble/base/memory.h"

enum { PATH_SIZE = 4096 }; /* and 4095 in the formats below */

typedef struct {
    const char *file_system, *controller, *limit_file;
} Version;

static const Version versions[] = {{"cgroup", "memory", "memory.limit_in_bytes"},
                                   {"cgroup2", "", "memory.max"}};

static FILE *open_in(const char *directory, const char *name)
{
    char *path = memory_printf("%s/%s", directory, name);
    FILE *file = fopen(path, "r");
    free(path);
    return file;
}

/* Of words between commas. */
static bool list_has(const char *list, const char *word)
{
    const size_t length = strlen(word);
    for (const char *at = list;; at += strcspn(at, ",") + 1) {
        if (strcspn(at, ",") == length && strncmp(at, word, length) == 0) return true;
        if (!strchr(at, ',')) return false;
    }
}

/* From the line "number:controllers:path". A new string, or null. */
static char *own_group(const char *root, const Version *version)
{
    FILE *file = open_in(root, "proc/self/cgroup");
    char line[PATH_SIZE], *group = NULL;
    while (file && !group && fgets(line, sizeof line, file)) {
        char *controllers = strchr(line, ':');
        char *path = controllers ? strchr(++controllers, ':') : NULL;
        if (!path) continue;
        *path++ = '\0';
        path[strcspn(path, "\n")] = '\0';
        if (list_has(controllers, version->controller)) group = memory_printf("%s", path);
    }
    if (file) fclose(file);
    return group;
}

/* "max", for no limit, reads as zero. */
static void tighten(CgroupLimit *limit, const char *directory, const Version *version)
{
    FILE *file = open_in(directory, version->limit_file);
    if (!file) return;
    char line[64];
    const double bytes = fgets(line, sizeof line, file) ? strtod(line, NULL) : 0;
    fclose(file);
    struct stat status;
    if (bytes > 0 && bytes <= limit->bytes && stat(directory, &status) == 0)
        *limit = (CgroupLimit){bytes, (int)(status.st_ino % INT_MAX)};
}

/* A line of mountinfo says where a tree of groups is, and from which group down: a container sees
 * only its own part. */
static void search_mount(CgroupLimit *limit, const char *root, const char *line, const char *group,
                         const Version *version)
{
    char top[PATH_SIZE], place[PATH_SIZE], kind[16], options[PATH_SIZE];
    const char *tail = strstr(line, " - ");
    if (!tail || sscanf(line, "%*s %*s %*s %4095s %4095s", top, place) != 2 ||
        sscanf(tail, " - %15s %*s %4095s", kind, options) != 2)
        return;
    if (strcmp(kind, version->file_system) != 0) return;
    if (*version->controller && !list_has(options, version->controller)) return;
    const size_t hidden = strcmp(top, "/") == 0 ? 0 : strlen(top);
    if (strncmp(group, top, hidden) != 0 || (group[hidden] && group[hidden] != '/')) return;

    char *directory = memory_printf("%s%s%s", root, place, group + hidden);
    char *below_mount = directory + strlen(root) + strlen(place);
    for (char *end = strchr(directory, '\0'); end; end = strrchr(below_mount, '/')) {
        *end = '\0';
        tighten(limit, directory, version);
    }
    free(directory);
}

CgroupLimit cgroup_memory_limit(const char *root)
{
    CgroupLimit limit = {.bytes = INFINITY};
    for (const Version *version = versions; version < versions + COUNT_OF(versions); version++) {
        char *group = own_group(root, version), line[3 * PATH_SIZE];
        FILE *mounts = group ? open_in(root, "proc/self/mountinfo") : NULL;
        while (mounts && fgets(line, sizeof line, mounts))
            search_mount(&limit, root, line, group, version);
        if (mounts) fclose(mounts);
        free(group);
    }
    return limit;
}
