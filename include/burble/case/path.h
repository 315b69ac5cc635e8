/* Paths that a case names. Each function returns a new string. */
#ifndef BURBLE_CASE_PATH_H
#define BURBLE_CASE_PATH_H

/* `path`, taken as relative to the directory of `file`. A leading ~/ is the home directory. */
char *path_beside(const char *file, const char *path);
/* The same for every spelling of a directory that exists. */
char *path_absolute(const char *path);

#endif
