/* A CGNS file's nodes, built in memory so that the file's size is known before it is written. */
#ifndef BURBLE_IO_CGNS_TREE_H
#define BURBLE_IO_CGNS_TREE_H

#include "burble/grid/grid.h"
#include "burble/io/atomic_file.h"

typedef enum { CGNS_EMPTY, CGNS_TEXT, CGNS_INT, CGNS_FLOAT, CGNS_DOUBLE } CgnsType;

typedef struct {
    CgnsType type;
    int rank;
    int64_t size[3];    /* the first runs fastest */
    const void *values; /* null: room is left for cgns_arrays to fill */
} CgnsData;

typedef struct CgnsNode {
    char name[NAME_SIZE];
    char label[NAME_SIZE]; /* the CGNS library reads all of it, whatever the length */
    CgnsData data;
    struct CgnsNode *parent, **children;
    int child_count;
} CgnsNode;

CgnsNode *cgns_tree_create(void);
void cgns_tree_release(CgnsNode *root);

/* Copies the values. A name that CGNS forbids, or that a sibling has, is altered. */
CgnsNode *cgns_add(CgnsNode *parent, const char *name, const char *label, CgnsData data);
CgnsNode *cgns_add_group(CgnsNode *parent, const char *name, const char *label);
CgnsNode *cgns_add_text(CgnsNode *parent, const char *name, const char *label, const char *text);
CgnsNode *cgns_add_ints(CgnsNode *parent, const char *name, const char *label, const int *values,
                        int count);
/* A DataArray_t. */
CgnsNode *cgns_add_doubles(CgnsNode *parent, const char *name, const double *values, int64_t count);

/* Null if there is none. */
CgnsNode *cgns_child(const CgnsNode *parent, const char *name);
/* A new string. */
char *cgns_path(const CgnsNode *node);

/* Writes the file's temporary and claims the disk space of the arrays that are yet to be filled. */
Status cgns_tree_save(const CgnsNode *root, const AtomicFile *file, Error *error);

#endif
