/* A CGNS node is an HDF5 group. Its label is an attribute, and its values are the dataset " data".
 * A link is a group that holds " link". */
#include <hdf5.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/grid/import/cgns_storage.h"

enum { MAX_LINKS_IN_A_ROW = 100, TEXT_SIZE = 1024 };

/* Nodes are mostly read branch by branch, so the groups on the way to the last one stay open. */
typedef struct {
    hid_t file, links, label_type;
    char branch[TREE_PATH_SIZE];
    hid_t groups[TREE_PATH_SIZE]; /* the root, and one for each name of the branch */
    int depth;
    char array[TREE_PATH_SIZE]; /* the node whose dataset is open */
    hid_t dataset;
} Hdf5File;

typedef struct {
    char text[TEXT_SIZE];
} Text;

/* Empty if there is no such dataset. */
static Text read_text(hid_t group, const char *name)
{
    Text out = {""};
    const hid_t dataset = H5Dopen2(group, name, H5P_DEFAULT);
    if (dataset < 0) return out;
    const hid_t space = H5Dget_space(dataset);
    if (H5Sget_simple_extent_npoints(space) < TEXT_SIZE)
        H5Dread(dataset, H5T_NATIVE_CHAR, H5S_ALL, H5S_ALL, H5P_DEFAULT, out.text);
    H5Sclose(space);
    H5Dclose(dataset);
    return out;
}

static herr_t note_innermost(unsigned depth, const H5E_error2_t *entry, void *cause)
{
    if (depth == 0 && entry->desc)
        snprintf(((Text *)cause)->text, TEXT_SIZE, "%.200s", entry->desc);
    return 0;
}

static Status refuse_newer_format(const Hdf5File *self, const Text *cause, Error *error)
{
    unsigned major = 0, minor = 0, release = 0;
    H5get_libversion(&major, &minor, &release);
    const Text writer = self->file < 0 ? (Text){""} : read_text(self->file, " hdf5version");
    return FAILURE(
        error, STATUS_BAD_INPUT,
        "the file was written by %s, in a format that this build's HDF5 %u.%u.%u does not "
        "know (%s); build burble with a later HDF5, or convert the file with that HDF5's "
        "'h5repack --low=1 --high=1'",
        writer.text[0] ? writer.text : "a later HDF5", major, minor, release, cause->text);
}

/* Explains the failure of the last call to the library. */
static Status refuse(const Hdf5File *self, Error *error)
{
    Text cause = {"it gives no cause"};
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, note_innermost, &cause);
    cause.text[strcspn(cause.text, "\n")] = '\0';
    /* A wrong version of an object's header is what a place that holds no header looks like. */
    if (strstr(cause.text, "version") && !strstr(cause.text, "object header version"))
        return refuse_newer_format(self, &cause, error);
    REQUIRE(!strstr(cause.text, "lock file"), error,
            "HDF5 cannot lock the file (%s); set HDF5_USE_FILE_LOCKING=FALSE", cause.text);
    REQUIRE(!strstr(cause.text, "already open"), error,
            "the program that writes the file has not closed it (HDF5: %s)", cause.text);
    REQUIRE(!strstr(cause.text, "errno"), error, "the file cannot be read (HDF5: %s)", cause.text);
    return FAILURE(error, STATUS_BAD_INPUT, CGNS_DAMAGED " (HDF5: %s)", cause.text);
}

/* Most nodes are read once. HDF5 takes those misses for a want of room, and grows its cache,
 * which is slower. It may still grow to hold one large entry. */
static void keep_cache_small(hid_t access)
{
    H5AC_cache_config_t cache = {.version = H5AC__CURR_CACHE_CONFIG_VERSION};
    H5Pget_mdc_config(access, &cache);
    cache.set_initial_size = true;
    cache.initial_size = cache.min_size = 1 << 16;
    cache.increment = 1;
    cache.decr_mode = H5C_decr__off;
    H5Pset_mdc_config(access, &cache);
}

/* Network file systems may have no locks, and a reader needs none. */
static hid_t open_without_lock(const char *path)
{
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    keep_cache_small(access);
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 12, 0))
    H5Pset_file_locking(access, false, true);
#else
    setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
#endif
    const hid_t file = H5Fopen(path, H5F_ACC_RDONLY, access);
    const hid_t cause = H5Eget_current_stack(); /* any other call would clear it */
    H5Pclose(access);
    H5Eset_current_stack(cause);
    return file;
}

static Status hdf5_open(void **state, const char *path, const char *origin, Error *error)
{
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    Hdf5File *self = *state = NEW(Hdf5File, 1);
    self->dataset = H5I_INVALID_HID;
    self->label_type = H5Tcopy(H5T_C_S1);
    H5Tset_size(self->label_type, NAME_SIZE);
    self->links = H5Pcreate(H5P_GROUP_ACCESS);
    char *folder = memory_printf("%s", origin);
    H5Pset_elink_prefix(self->links, dirname(folder));
    free(folder);
    self->groups[0] = self->file = open_without_lock(path);
    if (self->file < 0) return refuse(self, error);
    REQUIRE(H5Lexists(self->file, " version", H5P_DEFAULT) <= 0, error,
            "the file is from CGNS 2, which stored the sizes of HDF5 arrays in reverse; convert it "
            "with the CGNS library's cgnsupdate");
    return STATUS_OK;
}

static void close_dataset(Hdf5File *self)
{
    if (self->dataset >= 0) H5Dclose(self->dataset);
    self->dataset = H5I_INVALID_HID;
}

static void leave_group(Hdf5File *self)
{
    H5Gclose(self->groups[self->depth--]);
    *strrchr(self->branch, '/') = '\0';
}

static void hdf5_close(void *state)
{
    Hdf5File *self = state;
    close_dataset(self);
    while (self->depth > 0)
        leave_group(self);
    if (self->file >= 0) H5Fclose(self->file);
    H5Pclose(self->links);
    H5Tclose(self->label_type);
    free(self);
}

/* Replaces the branch's last group by what it links to, if it is a link. */
static Status follow_links(Hdf5File *self, Error *error)
{
    hid_t *group = &self->groups[self->depth];
    for (int hops = 0; H5Lexists(*group, " link", H5P_DEFAULT) > 0; hops++) {
        const hid_t target =
            hops < MAX_LINKS_IN_A_ROW ? H5Gopen2(*group, " link", self->links) : H5I_INVALID_HID;
        if (target < 0) {
            const Text file = read_text(*group, " file"), path = read_text(*group, " path");
            return tree_refuse_link(self->branch, file.text, path.text, error);
        }
        H5Gclose(*group);
        *group = target;
    }
    return STATUS_OK;
}

static bool branch_leads_to(const char *branch, const char *node, size_t length)
{
    const size_t own = strlen(branch);
    return own <= length && memcmp(branch, node, own) == 0 && (own == length || node[own] == '/');
}

/* Makes the first `length` characters of a path the open branch. */
static Status enter(Hdf5File *self, const char *node, size_t length, Error *error)
{
    while (!branch_leads_to(self->branch, node, length))
        leave_group(self);
    for (size_t at = strlen(self->branch); at < length; at = strlen(self->branch)) {
        const int size = 1 + (int)strcspn(node + at + 1, "/");
        snprintf(self->branch + at, sizeof self->branch - at, "%.*s", size, node + at);
        const hid_t group = H5Gopen2(self->groups[self->depth], self->branch + at + 1, H5P_DEFAULT);
        if (group < 0) {
            self->branch[at] = '\0';
            return refuse(self, error);
        }
        self->groups[++self->depth] = group;
        if (follow_links(self, error) == STATUS_OK) continue;
        leave_group(self);
        return STATUS_BAD_INPUT;
    }
    return STATUS_OK;
}

static bool hdf5_exists(void *state, const char *node)
{
    Hdf5File *self = state;
    const char *slash = strrchr(node, '/');
    Error ignored;
    return !slash || (enter(self, node, (size_t)(slash - node), &ignored) == STATUS_OK &&
                      H5Lexists(self->groups[self->depth], slash + 1, H5P_DEFAULT) > 0);
}

typedef struct {
    ChildVisitor *visit;
    void *context;
    int count;
} Listing;

static herr_t visit_link(hid_t group, const char *name, const H5L_info_t *info, void *state)
{
    (void)group, (void)info;
    Listing *listing = state;
    listing->count++;
    if (*name != ' ') listing->visit(listing->context, name);
    return 0;
}

static Status hdf5_list(void *state, const char *node, ChildVisitor *visit, void *context,
                        Error *error)
{
    Hdf5File *self = state;
    TRY(enter(self, node, strlen(node), error));
    const hid_t group = self->groups[self->depth];
    Listing listing = {visit, context, 0};
    /* Files from before CGNS 3.1.3 do not record the order of their nodes. */
    if (H5Literate(group, H5_INDEX_CRT_ORDER, H5_ITER_INC, NULL, visit_link, &listing) >= 0 ||
        (listing.count == 0 &&
         H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, NULL, visit_link, &listing) >= 0))
        return STATUS_OK;
    return refuse(self, error);
}

static Status hdf5_label(void *state, const char *node, char label[NAME_SIZE], Error *error)
{
    Hdf5File *self = state;
    TRY(enter(self, node, strlen(node), error));
    const hid_t attribute = H5Aopen(self->groups[self->depth], "label", H5P_DEFAULT);
    if (attribute < 0) return refuse(self, error);
    const hid_t space = H5Aget_space(attribute);
    const bool is_read = H5Sget_simple_extent_npoints(space) == 1 &&
                         H5Aread(attribute, self->label_type, label) >= 0;
    H5Sclose(space);
    H5Aclose(attribute);
    REQUIRE(is_read, error, CGNS_DAMAGED ": %s has no label", node);
    return STATUS_OK;
}

/* Leaves no dataset open if the node has none. */
static Status open_dataset(Hdf5File *self, const char *node, Error *error)
{
    if (self->dataset >= 0 && strcmp(self->array, node) == 0) return STATUS_OK;
    close_dataset(self);
    snprintf(self->array, sizeof self->array, "%s", node);
    const char *slash = strrchr(node, '/');
    if (!slash) return STATUS_OK;
    /* Straight from the parent, which spares opening the node unless it is a link or is empty. */
    TRY(enter(self, node, (size_t)(slash - node), error));
    char name[TREE_PATH_SIZE + 8];
    snprintf(name, sizeof name, "%s/ data", slash + 1);
    self->dataset = H5Dopen2(self->groups[self->depth], name, H5P_DEFAULT);
    if (self->dataset >= 0) return STATUS_OK;
    TRY(enter(self, node, strlen(node), error));
    if (H5Lexists(self->groups[self->depth], " data", H5P_DEFAULT) == 0) return STATUS_OK;
    self->dataset = H5Dopen2(self->groups[self->depth], " data", H5P_DEFAULT);
    return self->dataset >= 0 ? STATUS_OK : refuse(self, error);
}

static const char *type_code(hid_t type)
{
    const size_t size = H5Tget_size(type);
    switch (H5Tget_class(type)) {
    case H5T_FLOAT: return size <= 4 ? "R4" : "R8";
    case H5T_INTEGER: return size == 1 ? "C1" : size <= 4 ? "I4" : "I8";
    default: return "??";
    }
}

static hid_t type_in_memory(const char *code)
{
    if (code[0] == 'C') return H5T_NATIVE_CHAR;
    if (code[0] == 'R') return code[1] == '4' ? H5T_NATIVE_FLOAT : H5T_NATIVE_DOUBLE;
    return code[1] == '4' ? H5T_NATIVE_INT32 : H5T_NATIVE_INT64;
}

static Status hdf5_shape(void *state, const char *node, TreeShape *shape, Error *error)
{
    Hdf5File *self = state;
    TRY(open_dataset(self, node, error));
    if (self->dataset < 0) return STATUS_OK;
    const hid_t type = H5Dget_type(self->dataset), space = H5Dget_space(self->dataset);
    memcpy(shape->type, type_code(type), 2);
    hsize_t sizes[H5S_MAX_RANK];
    for (int axis = H5Sget_simple_extent_dims(space, sizes, NULL) - 1; axis >= 0; axis--)
        tree_shape_extend(shape, (double)sizes[axis]);
    H5Sclose(space);
    H5Tclose(type);
    return STATUS_OK;
}

static Status read_spaces(Hdf5File *self, const TreeShape *shape, hid_t in_memory, hid_t in_file,
                          void *values, Error *error)
{
    const hid_t type = type_in_memory(shape->type);
    if (H5Dread(self->dataset, type, in_memory, in_file, H5P_DEFAULT, values) >= 0)
        return STATUS_OK;
    return refuse(self, error);
}

static Status hdf5_read(void *state, const char *node, const TreeShape *shape, const Box *box,
                        void *values, Error *error)
{
    Hdf5File *self = state;
    TRY(open_dataset(self, node, error));
    if (!box) return read_spaces(self, shape, H5S_ALL, H5S_ALL, values, error);
    hsize_t start[3], count[3]; /* HDF5 lists the fastest index last */
    for (int axis = 0; axis < shape->rank; axis++) {
        start[shape->rank - 1 - axis] = (hsize_t)box->lo.at[axis];
        count[shape->rank - 1 - axis] = (hsize_t)box_size(*box, axis);
    }
    const hid_t in_file = H5Dget_space(self->dataset);
    const hid_t in_memory = H5Screate_simple(shape->rank, count, NULL);
    H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start, NULL, count, NULL);
    const Status status = read_spaces(self, shape, in_memory, in_file, values, error);
    H5Sclose(in_memory);
    H5Sclose(in_file);
    return status;
}

const CgnsStorage cgns_storage_hdf5 = {hdf5_open,  hdf5_close, hdf5_exists, hdf5_list,
                                       hdf5_label, hdf5_shape, hdf5_read};
