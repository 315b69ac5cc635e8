#include "burble/case/path.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"

/* With its final slash. */
static int directory_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

char *path_beside(const char *file, const char *path)
{
    const char *home = getenv("HOME");
    if (home && strncmp(path, "~/", 2) == 0) return memory_printf("%s%s", home, path + 1);
    return memory_printf("%.*s%s", *path == '/' ? 0 : directory_length(file), file, path);
}

/* Null if the first `length` characters do not name a directory. */
static char *with_real_directory(const char *path, int length)
{
    char *directory = memory_printf("%.*s.", length, path);
    char *real = realpath(directory, NULL);
    char *result = real ? memory_printf("%s/%s", real[1] ? real : "", path + length) : NULL;
    free(real);
    free(directory);
    return result;
}

char *path_absolute(const char *path)
{
    char *absolute = with_real_directory(path, directory_length(path));
    if (!absolute && *path != '/') absolute = with_real_directory(path, 0);
    return absolute ? absolute : memory_printf("%s", path);
}
