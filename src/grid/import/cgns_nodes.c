#include "burble/grid/import/cgns_nodes.h"

#include <cgns_io.h>
#include <cgnslib.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"

/* Early libraries take a type only for HDF5 files, and later ones always need it. */
#if CGNS_VERSION < 4100
#define READ_ALL(handle, id, type, data) ((void)(type), cgio_read_all_data(handle, id, data))
#define READ_BOX(handle, id, first, last, step, type, ...)                                         \
    cgio_read_data(handle, id, first, last, step, __VA_ARGS__)
#else
#define READ_ALL cgio_read_all_data_type
#define READ_BOX cgio_read_data_type
#endif

enum { MAX_CHILDREN = 1000000 };

static bool succeeds(const TreeNode *node, int result)
{
    if (result != CGIO_ERR_NONE) node->file->is_damaged = true;
    return result == CGIO_ERR_NONE;
}

TreeNodes tree_children(const TreeNode *node)
{
    TreeNodes nodes = {0};
    int count = 0;
    if (!node || !succeeds(node, cgio_number_children(node->file->handle, node->id, &count)) ||
        count == 0)
        return nodes;
    if (count < 0 || count > MAX_CHILDREN) {
        node->file->is_damaged = true;
        return nodes;
    }
    const int handle = node->file->handle;
    double *ids = NEW(double, count);
    if (!succeeds(node, cgio_children_ids(handle, node->id, 1, count, &count, ids))) count = 0;
    for (int n = 0; n < count; n++) {
        TreeNode child = {.file = node->file, .id = ids[n]};
        succeeds(node, cgio_get_name(handle, child.id, child.name));
        /* A link to a missing file has no label, and matters only if we look for it. */
        cgio_get_label(handle, child.id, child.label);
        APPEND(nodes.items, nodes.count, child);
    }
    free(ids);
    return nodes;
}

void tree_nodes_release(TreeNodes *nodes)
{
    for (int n = 0; n < nodes->count; n++)
        cgio_release_id(nodes->items[n].file->handle, nodes->items[n].id);
    free(nodes->items);
    *nodes = (TreeNodes){0};
}

const TreeNode *tree_find(TreeNodes nodes, const char *label, const char *name)
{
    for (int n = 0; n < nodes.count; n++)
        if ((!label || strcmp(nodes.items[n].label, label) == 0) &&
            (!name || strcmp(nodes.items[n].name, name) == 0))
            return &nodes.items[n];
    return NULL;
}

TreeShape tree_shape(const TreeNode *node)
{
    TreeShape shape = {.size = index_of(1, 1, 1)};
    char type[NAME_SIZE] = "";
    cgsize_t sizes[CGIO_MAX_DIMENSIONS];
    if (!node || !succeeds(node, cgio_get_data_type(node->file->handle, node->id, type)) ||
        strcmp(type, "MT") == 0 ||
        !succeeds(node, cgio_get_dimensions(node->file->handle, node->id, &shape.rank, sizes)))
        return shape;
    if (strlen(type) == 2) memcpy(shape.type, type, 2);
    shape.count = shape.rank > 0;
    for (int axis = 0; axis < shape.rank; axis++) {
        shape.count *= fmax((double)sizes[axis], 0);
        if (axis < 3) shape.size.at[axis] = (int)fmin((double)sizes[axis], INT_MAX);
    }
    return shape;
}

/* In the file's own type, since ADF converts nothing. */
static bool read_all(const TreeNode *node, const TreeShape *shape, void *data)
{
    return succeeds(node, READ_ALL(node->file->handle, node->id, shape->type, data));
}

TreeText tree_text(const TreeNode *node)
{
    TreeText out = {""};
    const TreeShape shape = tree_shape(node);
    if (strcmp(shape.type, "C1") != 0 || shape.count < 1 || shape.count >= TREE_TEXT_SIZE ||
        !read_all(node, &shape, out.text))
        return (TreeText){""};
    for (size_t length = strlen(out.text); length > 0 && out.text[length - 1] == ' '; length--)
        out.text[length - 1] = '\0';
    return out;
}

static bool is_numeric(const TreeShape *shape)
{
    return (shape->type[0] == 'I' || shape->type[0] == 'R') &&
           (shape->type[1] == '4' || shape->type[1] == '8');
}

static double number_at(const TreeShape *shape, const void *data, int64_t n)
{
    if (shape->type[0] == 'R')
        return shape->type[1] == '8' ? ((const double *)data)[n] : ((const float *)data)[n];
    return shape->type[1] == '8' ? (double)((const int64_t *)data)[n] : ((const int32_t *)data)[n];
}

int tree_numbers(const TreeNode *node, double *values, int most)
{
    const TreeShape shape = tree_shape(node);
    if (!is_numeric(&shape) || shape.count < 1 || shape.count > most) return 0;
    void *data = memory_zeroed((size_t)shape.count, sizeof(double));
    const int count = read_all(node, &shape, data) ? (int)shape.count : 0;
    for (int n = 0; n < count; n++)
        values[n] = number_at(&shape, data, n);
    free(data);
    return count;
}

bool tree_read_coordinate(const TreeNode *node, Box box, int axis, Vec3 *points)
{
    const TreeShape shape = tree_shape(node);
    if (!is_numeric(&shape) || shape.rank > 3) return false;
    const cgsize_t ones[3] = {1, 1, 1}, first[3] = {box.lo.i + 1, box.lo.j + 1, box.lo.k + 1};
    const cgsize_t last[3] = {box.hi.i, box.hi.j, box.hi.k};
    const cgsize_t size[3] = {box_size(box, 0), box_size(box, 1), box_size(box, 2)};
    const int64_t count = box_count(box);
    void *data = memory_zeroed((size_t)count, sizeof(double));
    const bool is_read =
        succeeds(node, READ_BOX(node->file->handle, node->id, first, last, ones, shape.type,
                                shape.rank, size, ones, size, ones, data));
    for (int64_t n = 0; n < count; n++)
        points[n].at[axis] = number_at(&shape, data, n);
    free(data);
    return is_read;
}
