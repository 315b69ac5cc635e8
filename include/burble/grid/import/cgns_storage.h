/* The two forms in which a CGNS tree is stored. A node's path is its ancestors' names and its own,
 * each after a '/'. Links are followed. */
#ifndef BURBLE_GRID_IMPORT_CGNS_STORAGE_H
#define BURBLE_GRID_IMPORT_CGNS_STORAGE_H

#include "burble/grid/grid.h"

enum { TREE_PATH_SIZE = 384 };

#define CGNS_DAMAGED "the CGNS file is cut short or damaged"
/* Marks the one failure that need not matter. */
#define TREE_IS_A_LINK " is a link to "

typedef struct {
    char type[3]; /* such as I4, R8 or C1; empty if there are no data */
    int rank;
    Index size; /* the first three; 1 beyond the rank */
    double count;
} TreeShape;

typedef void ChildVisitor(void *context, const char *name);

typedef struct {
    /* Close the state even after a failure. */
    Status (*open)(void **state, const char *path, const char *origin, Error *error);
    void (*close)(void *state);
    bool (*exists)(void *state, const char *node);
    Status (*list)(void *state, const char *node, ChildVisitor *visit, void *context, Error *error);
    Status (*label)(void *state, const char *node, char label[NAME_SIZE], Error *error);
    Status (*shape)(void *state, const char *node, TreeShape *shape, Error *error);
    /* In the shape's own type. A null box means all. */
    Status (*read)(void *state, const char *node, const TreeShape *shape, const Box *box,
                   void *values, Error *error);
} CgnsStorage;

/* Through HDF5 itself, by the standard's SIDS-to-HDF5 mapping. The CGNS library would tie the file
 * to its own version, and would fail where files cannot be locked. */
extern const CgnsStorage cgns_storage_hdf5;
/* The older form, through the CGNS library's low level. */
extern const CgnsStorage cgns_storage_adf;

/* Adds an axis to a shape that has a type. */
static inline void tree_shape_extend(TreeShape *shape, double size)
{
    if (shape->rank < 3) shape->size.at[shape->rank] = (int)fmin(fmax(size, 0), INT32_MAX);
    shape->count = (shape->rank++ ? shape->count : 1) * fmax(size, 0);
}

/* The failure of a link that leads nowhere. `file` is empty for a link within the file. */
static inline Status tree_refuse_link(const char *node, const char *file, const char *target,
                                      Error *error)
{
    if (!*file)
        return FAILURE(error, STATUS_BAD_INPUT,
                       "%s" TREE_IS_A_LINK "%s, which the file does not have", node, target);
    return FAILURE(error, STATUS_BAD_INPUT,
                   "%s" TREE_IS_A_LINK
                   "%s in the file '%s', which is missing, cannot be read or has no "
                   "such node",
                   node, target, file);
}

#endif
