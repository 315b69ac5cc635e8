/* The tree of a CGNS file, whichever version of the library wrote it. A node is only a path, so it
 * holds nothing open. No call is collective. */
#ifndef BURBLE_GRID_IMPORT_CGNS_NODES_H
#define BURBLE_GRID_IMPORT_CGNS_NODES_H

#include "burble/grid/import/cgns_storage.h"

enum { TREE_SIGNATURE_SIZE = 16, TREE_TEXT_SIZE = 700 /* the path of a family, 20 deep */ };

typedef struct {
    const CgnsStorage *storage; /* null if the file is not open */
    void *state;
    bool has_failed; /* to give something that it lists */
    Error cause;
} TreeFile;

typedef struct {
    TreeFile *file;
    char path[TREE_PATH_SIZE]; /* empty for the root */
    char name[NAME_SIZE];
    char label[NAME_SIZE]; /* only from tree_children; empty for a link that leads nowhere */
} TreeNode;

/* In the file's order. */
typedef struct {
    TreeNode *items;
    int count;
} TreeNodes;

typedef struct {
    char text[TREE_TEXT_SIZE];
} TreeText;

/* The form of a file that starts with these bytes; null if it is not CGNS. */
const CgnsStorage *tree_storage_of(const unsigned char *head, size_t count);

/* Links to other files are followed from the folder of `origin`, which is `path` unless that is an
 * unpacked copy. Close the file whether or not this succeeds. */
Status tree_open(TreeFile *file, const char *path, const char *origin, Error *error);
void tree_close(TreeFile *file);
bool tree_is_hdf5(const TreeFile *file);
/* The calls below give nothing for what cannot be read. This gives the first such failure. */
Status tree_status(const TreeFile *file, Error *error);

/* The node at a path below `node`, whether or not there is one. */
TreeNode tree_below(const TreeNode *node, const char *path);
bool tree_exists(const TreeNode *node);

/* None if `node` is null. */
TreeNodes tree_children(const TreeNode *node);
void tree_nodes_release(TreeNodes *nodes);
/* The first with this label and name, either of which may be null; null if there is none. */
const TreeNode *tree_find(TreeNodes nodes, const char *label, const char *name);
/* Fails if one of them is a link that leads nowhere, and names the file that is missing. */
Status tree_require_links(TreeNodes nodes, Error *error);

TreeShape tree_shape(const TreeNode *node);
bool tree_shape_fits_in_memory(const TreeShape *shape);
/* Without trailing blanks; empty if `node` is null or holds no short text. */
TreeText tree_text(const TreeNode *node);
/* A new string; null if the node holds no text. */
char *tree_long_text(const TreeNode *node);
/* Reads integers or reals. Returns how many: none if `node` is null or has over `max_count`. */
int64_t tree_numbers(const TreeNode *node, double *values, int64_t max_count);
/* False if the node's numbers do not cover the box. */
bool tree_read_box(const TreeNode *node, Box box, double *values);

#endif
