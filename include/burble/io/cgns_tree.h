/* A CGNS file's nodes, built in memory before the file is written. */
#ifndef BURBLE_IO_CGNS_TREE_H
#define BURBLE_IO_CGNS_TREE_H

#include "burble/base/name_index.h"
#include "burble/grid/grid.h"

typedef enum { CGNS_EMPTY, CGNS_TEXT, CGNS_INT, CGNS_FLOAT, CGNS_DOUBLE } CgnsType;

typedef struct {
    CgnsType type;
    int rank;
    int64_t size[3];    /* the first runs fastest */
    const void *values; /* null if they are written apart from the tree */
    int64_t address;    /* of those, in the file */
} CgnsData;

typedef struct CgnsNode {
    char name[NAME_SIZE];
    char label[NAME_SIZE];
    CgnsData data;
    struct CgnsNode *parent, **children;
    int child_count;
    NameIndex child_index;
    int namesakes; /* the siblings that wanted its name and got a number */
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
int64_t cgns_data_count(const CgnsData *data);

#endif
