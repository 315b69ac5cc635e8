/* Reads the nodes of a CGNS file by their paths. No call is collective. */
#ifndef BURBLE_IO_CGNS_READER_H
#define BURBLE_IO_CGNS_READER_H

#include "burble/grid/import/cgns_nodes.h"

typedef struct {
    char text[NAME_SIZE];
} CgnsName;

typedef struct {
    char *path;
    TreeNode base;
} CgnsReader;

/* Close the reader whether or not this succeeds. Other paths are relative to the first base. */
Status cgns_reader_open(CgnsReader *reader, const char *path, Error *error);
void cgns_reader_close(CgnsReader *reader);

bool cgns_reader_has(const CgnsReader *reader, const char *node);
/* A new list of a node's children in the order written, to be freed even after a failure. An empty
 * path means the base, and a null label any. */
Status cgns_reader_list(const CgnsReader *reader, const char *node, const char *label,
                        CgnsName **names, int *count, Error *error);

/* A node's data as a new array or string, to be freed even after a failure. */
Status cgns_reader_doubles(const CgnsReader *reader, const char *node, double **values,
                           int64_t *count, Error *error);
Status cgns_reader_text(const CgnsReader *reader, const char *node, char **text, Error *error);
/* The node's one number, or `fallback`. */
double cgns_reader_number(const CgnsReader *reader, const char *node, double fallback);

/* A box of an array that covers `whole`. An array of two indices is one layer thick in k. */
Status cgns_reader_box(const CgnsReader *reader, const char *node, Box whole, Box box,
                       double *values, Error *error);

#endif
