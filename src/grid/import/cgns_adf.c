/* The library's middle level is not used: it refuses a later major version, and sorts the zones. */
#include <cgns_io.h>
#include <cgnslib.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/base/name_index.h"
#include "burble/grid/import/cgns_storage.h"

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

/* The library finds a child by trying each in turn, so the identifiers of nodes are kept. */
typedef struct {
    int handle;
    NameIndex paths;
    double *ids;
    int id_count;
} AdfFile;

static void remember(AdfFile *self, const char *node, double id)
{
    if (name_index_find(&self->paths, node) >= 0) return;
    name_index_add(&self->paths, node, self->id_count);
    APPEND(self->ids, self->id_count, id);
}

static Status adf_open(void **state, const char *path, const char *origin, Error *error)
{
    (void)origin; /* the library looks in the current folder, and along CGNS_LINK_PATH */
    AdfFile *self = *state = NEW(AdfFile, 1);
    int handle = 0;
    double root = 0;
    if (cgio_open_file(path, CGIO_MODE_READ, CGIO_FILE_ADF, &handle) == CGIO_ERR_NONE)
        self->handle = handle;
    REQUIRE(self->handle && cgio_get_root_id(handle, &root) == CGIO_ERR_NONE, error, CGNS_DAMAGED);
    remember(self, "", root);
    return STATUS_OK;
}

static void adf_close(void *state)
{
    AdfFile *self = state;
    if (self->handle) cgio_close_file(self->handle);
    name_index_release(&self->paths);
    free(self->ids);
    free(self);
}

static bool find_id(AdfFile *self, const char *node, double *id)
{
    const int known = name_index_find(&self->paths, node);
    if (known >= 0) {
        *id = self->ids[known];
        return true;
    }
    const char *slash = strrchr(node, '/');
    char *parent = memory_printf("%.*s", (int)(slash - node), node);
    double parent_id = 0;
    const bool is_found = find_id(self, parent, &parent_id) &&
                          cgio_get_node_id(self->handle, parent_id, slash + 1, id) == CGIO_ERR_NONE;
    free(parent);
    if (is_found) remember(self, node, *id);
    return is_found;
}

static bool adf_exists(void *state, const char *node)
{
    double id = 0;
    return find_id(state, node, &id);
}

static Status outcome(AdfFile *self, const char *node, bool succeeded, Error *error)
{
    if (succeeded) return STATUS_OK;
    double id = 0;
    int length = 0;
    char file[CGIO_MAX_FILE_LENGTH + 1] = "", target[CGIO_MAX_LINK_LENGTH + 1] = "";
    REQUIRE(find_id(self, node, &id) && cgio_is_link(self->handle, id, &length) == CGIO_ERR_NONE &&
                length > 0 && cgio_get_link(self->handle, id, file, target) == CGIO_ERR_NONE,
            error, CGNS_DAMAGED);
    return tree_refuse_link(node, file, target, error);
}

static Status adf_list(void *state, const char *node, ChildVisitor *visit, void *context,
                       Error *error)
{
    AdfFile *self = state;
    double id = 0;
    int count = 0;
    TRY(outcome(self, node,
                find_id(self, node, &id) &&
                    cgio_number_children(self->handle, id, &count) == CGIO_ERR_NONE && count >= 0 &&
                    count <= MAX_CHILDREN,
                error));
    double *ids = NEW(double, count);
    bool is_read =
        count == 0 || cgio_children_ids(self->handle, id, 1, count, &count, ids) == CGIO_ERR_NONE;
    for (int n = 0; n < count && is_read; n++) {
        char name[NAME_SIZE] = "";
        is_read = cgio_get_name(self->handle, ids[n], name) == CGIO_ERR_NONE;
        char *child = memory_printf("%s/%s", node, name);
        remember(self, child, ids[n]);
        free(child);
        visit(context, name);
    }
    free(ids);
    return outcome(self, node, is_read, error);
}

static Status adf_label(void *state, const char *node, char label[NAME_SIZE], Error *error)
{
    AdfFile *self = state;
    double id = 0;
    const bool is_read =
        find_id(self, node, &id) && cgio_get_label(self->handle, id, label) == CGIO_ERR_NONE;
    return outcome(self, node, is_read, error);
}

static Status adf_shape(void *state, const char *node, TreeShape *shape, Error *error)
{
    AdfFile *self = state;
    double id = 0;
    char type[NAME_SIZE] = "";
    int rank = 0;
    cgsize_t sizes[CGIO_MAX_DIMENSIONS];
    TRY(outcome(self, node,
                find_id(self, node, &id) &&
                    cgio_get_data_type(self->handle, id, type) == CGIO_ERR_NONE &&
                    (strcmp(type, "MT") == 0 ||
                     cgio_get_dimensions(self->handle, id, &rank, sizes) == CGIO_ERR_NONE),
                error));
    if (rank > 0 && strlen(type) == 2) memcpy(shape->type, type, 2);
    for (int axis = 0; axis < rank; axis++)
        tree_shape_extend(shape, (double)sizes[axis]);
    return STATUS_OK;
}

static Status adf_read(void *state, const char *node, const TreeShape *shape, const Box *box,
                       void *values, Error *error)
{
    AdfFile *self = state;
    double id = 0;
    REQUIRE(find_id(self, node, &id), error, CGNS_DAMAGED);
    if (!box)
        return outcome(self, node, READ_ALL(self->handle, id, shape->type, values) == 0, error);
    const cgsize_t ones[3] = {1, 1, 1}, first[3] = {box->lo.i + 1, box->lo.j + 1, box->lo.k + 1};
    const cgsize_t last[3] = {box->hi.i, box->hi.j, box->hi.k};
    const cgsize_t size[3] = {box_size(*box, 0), box_size(*box, 1), box_size(*box, 2)};
    const int result = READ_BOX(self->handle, id, first, last, ones, shape->type, shape->rank, size,
                                ones, size, ones, values);
    return outcome(self, node, result == CGIO_ERR_NONE, error);
}

const CgnsStorage cgns_storage_adf = {adf_open,  adf_close, adf_exists, adf_list,
                                      adf_label, adf_shape, adf_read};
