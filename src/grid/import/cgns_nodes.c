#include "burble/grid/import/cgns_nodes.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"

Status tree_open(TreeFile *file, const char *path, const char *origin, Error *error)
{
    *file = (TreeFile){0};
    FILE *stream = fopen(path, "rb");
    REQUIRE(stream, error, "cannot open the file: %s", strerror(errno));
    unsigned char head[TREE_SIGNATURE_SIZE];
    const size_t count = fread(head, 1, sizeof head, stream);
    fclose(stream);
    file->storage = tree_storage_of(head, count);
    REQUIRE(file->storage, error, "this is not a CGNS file");
    return file->storage->open(&file->state, path, origin, error);
}

const CgnsStorage *tree_storage_of(const unsigned char *head, size_t count)
{
    if (count >= 4 && memcmp(head, "\211HDF", 4) == 0) return &cgns_storage_hdf5;
    return count >= 16 && memcmp(head + 4, "ADF Database", 12) == 0 ? &cgns_storage_adf : NULL;
}

void tree_close(TreeFile *file)
{
    if (file->storage) file->storage->close(file->state);
    file->storage = NULL;
}

bool tree_is_hdf5(const TreeFile *file)
{
    return file->storage == &cgns_storage_hdf5;
}

Status tree_status(const TreeFile *file, Error *error)
{
    if (file->has_failed) *error = file->cause;
    return file->has_failed ? STATUS_BAD_INPUT : STATUS_OK;
}

static bool succeeds(TreeFile *file, Status status, const Error *error)
{
    if (status != STATUS_OK && !file->has_failed) file->cause = *error;
    file->has_failed |= status != STATUS_OK;
    return status == STATUS_OK;
}

TreeNode tree_below(const TreeNode *node, const char *path)
{
    TreeNode below = {.file = node->file};
    const char *slash = strrchr(path, '/');
    snprintf(below.name, NAME_SIZE, "%.32s", slash ? slash + 1 : path);
    /* One that is too long becomes a name that no node has. */
    if (snprintf(below.path, TREE_PATH_SIZE, "%s/%s", node->path, path) >= TREE_PATH_SIZE)
        snprintf(below.path, TREE_PATH_SIZE, "/ too long");
    return below;
}

bool tree_exists(const TreeNode *node)
{
    return node->file->storage->exists(node->file->state, node->path);
}

/* The names that the standard fixes tell a node's label, so most nodes need not be opened for it,
 * and a link by such a name is known for what it is even if its file is missing. */
static const char *label_by_name(const char *parent_label, const char *name)
{
    static const struct {
        const char *parent, *name, *label;
    } fixed[] = {{"CGNSBase_t", "ReferenceState", "ReferenceState_t"},
                 {"CGNSBase_t", "FlowEquationSet", "FlowEquationSet_t"},
                 {"CGNSBase_t", "GlobalConvergenceHistory", "ConvergenceHistory_t"},
                 {"Zone_t", "ZoneType", "ZoneType_t"},
                 {"Zone_t", "GridCoordinates", "GridCoordinates_t"},
                 {"Zone_t", "ZoneBC", "ZoneBC_t"},
                 {"Zone_t", "ZoneGridConnectivity", "ZoneGridConnectivity_t"},
                 {"GridCoordinates_t", "CoordinateX", "DataArray_t"},
                 {"GridCoordinates_t", "CoordinateY", "DataArray_t"},
                 {"GridCoordinates_t", "CoordinateZ", "DataArray_t"},
                 {"BC_t", "PointRange", "IndexRange_t"},
                 {"BC_t", "FamilyName", "FamilyName_t"},
                 {"GridConnectivity1to1_t", "Transform", "\"int[IndexDimension]\""},
                 {"GridConnectivity1to1_t", "PointRange", "IndexRange_t"},
                 {"GridConnectivity1to1_t", "PointRangeDonor", "IndexRange_t"}};
    for (int n = 0; n < COUNT_OF(fixed); n++)
        if (strcmp(fixed[n].name, name) == 0 && strcmp(fixed[n].parent, parent_label) == 0)
            return fixed[n].label;
    return NULL;
}

typedef struct {
    const TreeNode *parent;
    TreeNodes children;
} Listing;

static void add_child(void *context, const char *name)
{
    Listing *listing = context;
    APPEND(listing->children.items, listing->children.count, tree_below(listing->parent, name));
}

static Status read_label(TreeNode *node, Error *error)
{
    const Status status =
        node->file->storage->label(node->file->state, node->path, node->label, error);
    if (status != STATUS_OK) node->label[0] = '\0';
    return status;
}

TreeNodes tree_children(const TreeNode *node)
{
    if (!node) return (TreeNodes){0};
    TreeFile *file = node->file;
    Listing listing = {.parent = node};
    Error error;
    succeeds(file, file->storage->list(file->state, node->path, add_child, &listing, &error),
             &error);
    for (int n = 0; n < listing.children.count; n++) {
        TreeNode *child = &listing.children.items[n];
        const char *label = label_by_name(node->label, child->name);
        if (label)
            snprintf(child->label, NAME_SIZE, "%s", label);
        else if (read_label(child, &error) != STATUS_OK && !strstr(error.message, TREE_IS_A_LINK))
            succeeds(file, STATUS_BAD_INPUT, &error);
    }
    return listing.children;
}

void tree_nodes_release(TreeNodes *nodes)
{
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

Status tree_require_links(TreeNodes nodes, Error *error)
{
    for (int n = 0; n < nodes.count; n++)
        if (!nodes.items[n].label[0]) TRY(read_label(&nodes.items[n], error));
    return STATUS_OK;
}

TreeShape tree_shape(const TreeNode *node)
{
    const TreeShape none = {.size = index_of(1, 1, 1)};
    if (!node) return none;
    TreeShape shape = none;
    TreeFile *file = node->file;
    Error error;
    const Status status = file->storage->shape(file->state, node->path, &shape, &error);
    return succeeds(file, status, &error) ? shape : none;
}

static bool read_stored(const TreeNode *node, const TreeShape *shape, const Box *box, void *values)
{
    TreeFile *file = node->file;
    Error error;
    return succeeds(file, file->storage->read(file->state, node->path, shape, box, values, &error),
                    &error);
}

TreeText tree_text(const TreeNode *node)
{
    TreeText out = {""};
    const TreeShape shape = tree_shape(node);
    if (strcmp(shape.type, "C1") != 0 || shape.count < 1 || shape.count >= TREE_TEXT_SIZE ||
        !read_stored(node, &shape, NULL, out.text))
        return (TreeText){""};
    for (size_t length = strlen(out.text); length > 0 && out.text[length - 1] == ' '; length--)
        out.text[length - 1] = '\0';
    return out;
}

char *tree_long_text(const TreeNode *node)
{
    const TreeShape shape = tree_shape(node);
    if (strcmp(shape.type, "C1") != 0 || !tree_shape_fits_in_memory(&shape)) return NULL;
    char *text = NEW(char, shape.count + 1);
    if (read_stored(node, &shape, NULL, text)) return text;
    free(text);
    return NULL;
}

bool tree_shape_fits_in_memory(const TreeShape *shape)
{
    return shape->count < 1e6 || sizeof(double) * shape->count < memory_available();
}

static double number_at(const TreeShape *shape, const void *data, int64_t n)
{
    if (shape->type[0] == 'R') return ((const float *)data)[n];
    return shape->type[1] == '8' ? (double)((const int64_t *)data)[n] : ((const int32_t *)data)[n];
}

static bool read_doubles(const TreeNode *node, const TreeShape *shape, const Box *box,
                         double *values)
{
    if (strcmp(shape->type, "R8") == 0) return read_stored(node, shape, box, values);
    if (strcmp(shape->type, "R4") != 0 && strcmp(shape->type, "I4") != 0 &&
        strcmp(shape->type, "I8") != 0)
        return false;
    const int64_t count = box ? box_count(*box) : (int64_t)shape->count;
    void *data = memory_zeroed((size_t)count, sizeof(int64_t));
    const bool is_read = read_stored(node, shape, box, data);
    for (int64_t n = 0; n < count; n++)
        values[n] = number_at(shape, data, n);
    free(data);
    return is_read;
}

int64_t tree_numbers(const TreeNode *node, double *values, int64_t max_count)
{
    const TreeShape shape = tree_shape(node);
    if (shape.count < 1 || shape.count > (double)max_count) return 0;
    return read_doubles(node, &shape, NULL, values) ? (int64_t)shape.count : 0;
}

bool tree_read_box(const TreeNode *node, Box box, double *values)
{
    const TreeShape shape = tree_shape(node);
    if (shape.rank < 1 || shape.rank > 3 ||
        box_count(box_intersection(box, box_of_size(shape.size))) != box_count(box))
        return false;
    return read_doubles(node, &shape, (double)box_count(box) == shape.count ? NULL : &box, values);
}
