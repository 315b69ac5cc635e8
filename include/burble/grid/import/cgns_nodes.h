/* The tree of a CGNS file, through the library's low level. Its middle level refuses files from a
 * later major version, and reorders the zones. */
#ifndef BURBLE_GRID_IMPORT_CGNS_NODES_H
#define BURBLE_GRID_IMPORT_CGNS_NODES_H

#include "burble/grid/grid.h"

enum { TREE_TEXT_SIZE = 256 };

typedef struct {
    int handle;
    bool is_damaged; /* set when the library fails to read what should be there */
} TreeFile;

typedef struct {
    TreeFile *file;
    double id;
    char name[NAME_SIZE], label[NAME_SIZE];
} TreeNode;

/* Open nodes, in the file's order. */
typedef struct {
    TreeNode *items;
    int count;
} TreeNodes;

typedef struct {
    char type[3]; /* such as I4, R8 or C1 */
    int rank;
    Index size; /* the first three; 1 beyond the rank */
    double count;
} TreeShape;

typedef struct {
    char text[TREE_TEXT_SIZE];
} TreeText;

/* None if `node` is null. */
TreeNodes tree_children(const TreeNode *node);
void tree_nodes_release(TreeNodes *nodes);
/* The first with this label and name, either of which may be null; null if there is none. */
const TreeNode *tree_find(TreeNodes nodes, const char *label, const char *name);

TreeShape tree_shape(const TreeNode *node);
/* Without trailing blanks; empty if `node` is null or holds no short text. */
TreeText tree_text(const TreeNode *node);
/* Reads integers or reals. Returns how many: none if `node` is null or has more than `most`. */
int tree_numbers(const TreeNode *node, double *values, int most);
/* Reads a box of a real array into one coordinate of `points`. */
bool tree_read_coordinate(const TreeNode *node, Box box, int axis, Vec3 *points);

#endif
