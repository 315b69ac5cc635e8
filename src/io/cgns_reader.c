#include "burble/io/cgns_reader.h"

#include <cgns_io.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "burble/base/memory.h"

enum { SIGNATURE_SIZE = 32 }; /* the bytes that the library tests, whether or not they exist */

typedef struct {
    double id;
    char type[CGIO_MAX_DATATYPE_LENGTH + 1];
    int rank;
    cgsize_t size[CGIO_MAX_DIMENSIONS];
    double count;
} Array;

static bool find_node(const CgnsReader *reader, const char *node, double *id)
{
    return cgio_get_node_id(reader->handle, reader->base, node, id) == CGIO_ERR_NONE;
}

static CgnsName *list_children(int handle, double parent, const char *label, int *count)
{
    int children = 0, found = 0;
    cgio_number_children(handle, parent, &children);
    double *ids = NEW(double, children);
    CgnsName *names = NEW(CgnsName, children);
    if (children > 0) cgio_children_ids(handle, parent, 1, children, &found, ids);
    *count = 0;
    for (int child = 0; child < found; child++) {
        char own_label[CGIO_MAX_LABEL_LENGTH + 1] = "";
        cgio_get_label(handle, ids[child], own_label);
        if ((!label || strcmp(label, own_label) == 0) &&
            cgio_get_name(handle, ids[child], names[*count].text) == CGIO_ERR_NONE)
            ++*count;
        cgio_release_id(handle, ids[child]);
    }
    free(ids);
    return names;
}

static bool find_base(CgnsReader *reader)
{
    double root = 0;
    if (cgio_get_root_id(reader->handle, &root) != CGIO_ERR_NONE) return false;
    int count = 0;
    CgnsName *bases = list_children(reader->handle, root, "CGNSBase_t", &count);
    const bool found = count > 0 && cgio_get_node_id(reader->handle, root, bases[0].text,
                                                     &reader->base) == CGIO_ERR_NONE;
    free(bases);
    return found;
}

Status cgns_reader_open(CgnsReader *reader, const char *path, Error *error)
{
    *reader = (CgnsReader){.path = memory_printf("%s", path)};
    struct stat status;
    REQUIRE(stat(path, &status) == 0 && access(path, R_OK) == 0, error, "cannot read %s: %s", path,
            strerror(errno));
    REQUIRE(S_ISREG(status.st_mode), error, "%s is not a file", path);
    int type = CGIO_FILE_NONE, handle = 0;
    REQUIRE(status.st_size >= SIGNATURE_SIZE && cgio_check_file(path, &type) == CGIO_ERR_NONE &&
                type != CGIO_FILE_NONE,
            error, "%s is not a CGNS file", path);
    REQUIRE(cgio_open_file(path, CGIO_MODE_READ, type, &handle) == CGIO_ERR_NONE, error,
            "%s is damaged: the CGNS library cannot open it", path);
    reader->handle = handle;
    REQUIRE(find_base(reader), error, "%s has no CGNS base", path);
    return STATUS_OK;
}

void cgns_reader_close(CgnsReader *reader)
{
    if (reader->handle) cgio_close_file(reader->handle);
    free(reader->path);
    *reader = (CgnsReader){0};
}

bool cgns_reader_has(const CgnsReader *reader, const char *node)
{
    double id = 0;
    if (!find_node(reader, node, &id)) return false;
    cgio_release_id(reader->handle, id);
    return true;
}

CgnsName *cgns_reader_list(const CgnsReader *reader, const char *node, const char *label,
                           int *count)
{
    if (!*node) return list_children(reader->handle, reader->base, label, count);
    double id = 0;
    *count = 0;
    if (!find_node(reader, node, &id)) return NEW(CgnsName, 0);
    CgnsName *names = list_children(reader->handle, id, label, count);
    cgio_release_id(reader->handle, id);
    return names;
}

static Status array_open(Array *array, const CgnsReader *reader, const char *node, Error *error)
{
    *array = (Array){0};
    REQUIRE(find_node(reader, node, &array->id), error, "%s has no %s", reader->path, node);
    if (cgio_get_data_type(reader->handle, array->id, array->type) != CGIO_ERR_NONE ||
        cgio_get_dimensions(reader->handle, array->id, &array->rank, array->size) != CGIO_ERR_NONE)
        array->rank = 0;
    array->count = array->rank > 0;
    for (int axis = 0; axis < array->rank; axis++)
        array->count *= (double)array->size[axis];
    return STATUS_OK;
}

static Status array_close(const Array *array, const CgnsReader *reader, const char *node,
                          bool was_read, Error *error)
{
    cgio_release_id(reader->handle, array->id);
    REQUIRE(was_read, error, "%s: %s is damaged, or is not of the expected type and size",
            reader->path, node);
    return STATUS_OK;
}

/* The library converts numbers, but only in HDF5 files. */
static bool reads_as_doubles(const CgnsReader *reader, const Array *array)
{
    int type = CGIO_FILE_NONE;
    cgio_get_file_type(reader->handle, &type);
    return strcmp(array->type, "R8") == 0 ||
           (type == CGIO_FILE_HDF5 && (array->type[0] == 'R' || array->type[0] == 'I'));
}

static bool fits_in_memory(const Array *array)
{
    return array->count >= 0 && (array->count < 1e6 || 8 * array->count < memory_available());
}

Status cgns_reader_doubles(const CgnsReader *reader, const char *node, double **values,
                           int64_t *count, Error *error)
{
    Array array;
    *values = NULL;
    *count = 0;
    TRY(array_open(&array, reader, node, error));
    bool was_read =
        fits_in_memory(&array) && (array.count == 0 || reads_as_doubles(reader, &array));
    if (was_read) *count = (int64_t)array.count;
    *values = NEW(double, *count);
    if (*count > 0)
        was_read =
            cgio_read_all_data_type(reader->handle, array.id, "R8", *values) == CGIO_ERR_NONE;
    return array_close(&array, reader, node, was_read, error);
}

Status cgns_reader_text(const CgnsReader *reader, const char *node, char **text, Error *error)
{
    Array array;
    *text = NULL;
    TRY(array_open(&array, reader, node, error));
    bool was_read = fits_in_memory(&array) && strcmp(array.type, "C1") == 0;
    *text = NEW(char, was_read ? array.count + 1 : 1);
    if (was_read)
        was_read = cgio_read_all_data_type(reader->handle, array.id, "C1", *text) == CGIO_ERR_NONE;
    return array_close(&array, reader, node, was_read, error);
}

double cgns_reader_number(const CgnsReader *reader, const char *node, double fallback)
{
    double *values = NULL;
    int64_t count = 0;
    Error ignored;
    const Status status = cgns_reader_doubles(reader, node, &values, &count, &ignored);
    const double number = status == STATUS_OK && count == 1 ? values[0] : fallback;
    free(values);
    return number;
}

static bool array_covers(const Array *array, Box whole)
{
    for (int axis = 0; axis < 3; axis++)
        if (box_size(whole, axis) != (axis < array->rank ? array->size[axis] : 1)) return false;
    return array->rank == 2 || array->rank == 3;
}

Status cgns_reader_box(const CgnsReader *reader, const char *node, Box whole, Box box,
                       double *values, Error *error)
{
    Array array;
    TRY(array_open(&array, reader, node, error));
    const cgsize_t ones[3] = {1, 1, 1};
    cgsize_t first[3], last[3], size[3];
    for (int axis = 0; axis < 3; axis++) {
        first[axis] = box.lo.at[axis] + 1;
        last[axis] = box.hi.at[axis];
        size[axis] = box_size(box, axis);
    }
    const bool was_read =
        array_covers(&array, whole) && reads_as_doubles(reader, &array) &&
        cgio_read_data_type(reader->handle, array.id, first, last, ones, "R8", array.rank, size,
                            ones, size, ones, values) == CGIO_ERR_NONE;
    return array_close(&array, reader, node, was_read, error);
}
