#include "burble/io/cgns_tree.h"

#include <cgns_io.h>
#include <cgnslib.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "burble/base/memory.h"

/* Upper bounds on what HDF5 adds to the data. */
enum { FILE_OVERHEAD = 16384, NODE_OVERHEAD = 1536 };

static const struct {
    const char *code;
    int64_t bytes;
} types[] = {[CGNS_EMPTY] = {"MT", 0},
             [CGNS_TEXT] = {"C1", 1},
             [CGNS_INT] = {"I4", 4},
             [CGNS_FLOAT] = {"R4", 4},
             [CGNS_DOUBLE] = {"R8", 8}};

static int64_t data_count(const CgnsData *data)
{
    int64_t count = 1;
    for (int axis = 0; axis < data->rank; axis++)
        count *= data->size[axis];
    return count;
}

static int64_t data_bytes(const CgnsData *data)
{
    return data_count(data) * types[data->type].bytes;
}

CgnsNode *cgns_tree_create(void)
{
    return NEW(CgnsNode, 1);
}

void cgns_tree_release(CgnsNode *root)
{
    for (int child = 0; child < root->child_count; child++)
        cgns_tree_release(root->children[child]);
    free((void *)root->children);
    free((void *)root->data.values);
    free(root);
}

CgnsNode *cgns_child(const CgnsNode *parent, const char *name)
{
    for (int child = 0; child < parent->child_count; child++)
        if (strcmp(parent->children[child]->name, name) == 0) return parent->children[child];
    return NULL;
}

char *cgns_path(const CgnsNode *node)
{
    if (!node->parent) return NEW(char, 1);
    char *above = cgns_path(node->parent);
    char *path = memory_printf("%s/%s", above, node->name);
    free(above);
    return path;
}

/* CGNS names have no '/', no blanks at the ends and no leading dot. UTF-8 is cut between letters.
 */
static void spell_name(char name[NAME_SIZE], const char *wanted, const char *suffix)
{
    while (isspace((unsigned char)*wanted))
        wanted++;
    if (!*wanted) wanted = "_";
    size_t length = strnlen(wanted, NAME_SIZE - 1 - strlen(suffix));
    while (length > 1 && (((unsigned char)wanted[length] & 0xc0U) == 0x80U ||
                          isspace((unsigned char)wanted[length - 1])))
        length--;
    snprintf(name, NAME_SIZE, "%.*s%s", (int)length, wanted, suffix);
    for (char *letter = name; *letter; letter++)
        if (*letter == '/' || (*letter == '.' && letter == name)) *letter = '_';
}

static void choose_name(CgnsNode *node, const char *wanted)
{
    spell_name(node->name, wanted, "");
    for (int copy = 2; cgns_child(node->parent, node->name); copy++) {
        char suffix[16];
        snprintf(suffix, sizeof suffix, "_%d", copy);
        spell_name(node->name, wanted, suffix);
    }
}

CgnsNode *cgns_add(CgnsNode *parent, const char *name, const char *label, CgnsData data)
{
    CgnsNode *node = NEW(CgnsNode, 1);
    const size_t bytes = (size_t)data_bytes(&data);
    if (data.values) data.values = memcpy(NEW(char, bytes), data.values, bytes);
    *node = (CgnsNode){.data = data, .parent = parent};
    snprintf(node->label, sizeof node->label, "%s", label);
    choose_name(node, name);
    parent->children = (CgnsNode **)memory_make_room(
        (void *)parent->children, (size_t)parent->child_count, sizeof(CgnsNode *));
    parent->children[parent->child_count++] = node;
    return node;
}

CgnsNode *cgns_add_group(CgnsNode *parent, const char *name, const char *label)
{
    return cgns_add(parent, name, label, (CgnsData){.type = CGNS_EMPTY});
}

CgnsNode *cgns_add_text(CgnsNode *parent, const char *name, const char *label, const char *text)
{
    const int64_t length = *text ? (int64_t)strlen(text) : 1; /* CGNS has no empty arrays */
    return cgns_add(parent, name, label, (CgnsData){CGNS_TEXT, 1, {length}, text});
}

CgnsNode *cgns_add_ints(CgnsNode *parent, const char *name, const char *label, const int *values,
                        int count)
{
    return cgns_add(parent, name, label, (CgnsData){CGNS_INT, 1, {count}, values});
}

CgnsNode *cgns_add_doubles(CgnsNode *parent, const char *name, const double *values, int64_t count)
{
    return cgns_add(parent, name, "DataArray_t", (CgnsData){CGNS_DOUBLE, 1, {count}, values});
}

/* Adds an upper bound on the bytes that the node and its descendants take. */
static Status measure(const CgnsNode *node, const AtomicFile *file, int64_t *bytes, Error *error)
{
    if (data_count(&node->data) > INT32_MAX)
        return FAILURE(error, STATUS_WRITE_FAILED,
                       "cannot write %s: %s has more than the %d values that a CGNS array holds",
                       file->path, node->name, INT32_MAX);
    *bytes += NODE_OVERHEAD + data_bytes(&node->data);
    for (int child = 0; child < node->child_count; child++)
        TRY(measure(node->children[child], file, bytes, error));
    return STATUS_OK;
}

/* HDF5 gives an array its place in the file at the first write to it. */
static bool make_room(int handle, double id, const cgsize_t size[3])
{
    const cgsize_t ones[3] = {1, 1, 1};
    const double zero = 0;
    return cgio_write_data(handle, id, size, size, ones, 1, ones, ones, ones, ones, &zero) ==
           CGIO_ERR_NONE;
}

static bool save_children(int handle, double parent_id, const CgnsNode *parent)
{
    bool saved = true;
    for (int child = 0; saved && child < parent->child_count; child++) {
        const CgnsNode *node = parent->children[child];
        const CgnsData *data = &node->data;
        const cgsize_t size[3] = {(cgsize_t)data->size[0], (cgsize_t)data->size[1],
                                  (cgsize_t)data->size[2]};
        double id = 0;
        if (cgio_new_node(handle, parent_id, node->name, node->label, types[data->type].code,
                          data->rank, size, data->values, &id) != CGIO_ERR_NONE)
            return false;
        const bool is_left_open = data->type != CGNS_EMPTY && !data->values;
        saved = (!is_left_open || make_room(handle, id, size)) && save_children(handle, id, node);
        if (saved) cgio_release_id(handle, id);
    }
    return saved;
}

static Status save_nodes(const CgnsNode *root, const AtomicFile *file, Error *error)
{
    int number = 0, handle = 0;
    double root_id = 0;
    if (cg_set_file_type(CG_FILE_HDF5) != CG_OK ||
        cg_open(file->temporary, CG_MODE_WRITE, &number) != CG_OK)
        return FAILURE(error, STATUS_WRITE_FAILED, "cannot write %s: %s", file->path,
                       cg_get_error());
    const bool saved = cg_get_cgio(number, &handle) == CG_OK &&
                       cg_root_id(number, &root_id) == CG_OK &&
                       save_children(handle, root_id, root);
    char cause[CGIO_MAX_ERROR_LENGTH + 1];
    cgio_error_message(cause);
    if (cg_close(number) == CG_OK && saved) return STATUS_OK;
    return FAILURE(error, STATUS_WRITE_FAILED, "cannot write %s: %s", file->path,
                   saved ? cg_get_error() : cause);
}

Status cgns_tree_save(const CgnsNode *root, const AtomicFile *file, Error *error)
{
    /* HDF5 does not recover from a failed write. So prove that there is room before it starts, and
     * claim the holes that it leaves for the arrays before they are filled. */
    int64_t bytes = FILE_OVERHEAD;
    TRY(measure(root, file, &bytes, error));
    unlink(file->temporary);
    TRY(atomic_file_reserve(file, bytes, error));
    TRY(save_nodes(root, file, error));
    struct stat written;
    if (stat(file->temporary, &written) != 0)
        return FAILURE(error, STATUS_WRITE_FAILED, "cannot write %s: %s was removed", file->path,
                       file->temporary);
    return atomic_file_reserve(file, written.st_size, error);
}
