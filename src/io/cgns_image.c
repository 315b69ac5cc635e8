#include "burble/io/cgns_image.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"

/* The version of the standard that the files claim. A CGNS library refuses a later major version
 * than its own, and nothing here is newer. */
static const float CGNS_STANDARD = 3.4F;

static const struct {
    char code[3];
    Hdf5Class kind;
    int size;
} types[] = {[CGNS_EMPTY] = {"MT", HDF5_INTEGER, 0},
             [CGNS_TEXT] = {"C1", HDF5_INTEGER, 1},
             [CGNS_INT] = {"I4", HDF5_INTEGER, 4},
             [CGNS_FLOAT] = {"R4", HDF5_REAL, 4},
             [CGNS_DOUBLE] = {"R8", HDF5_REAL, 8}};

static Hdf5Address add_data(Hdf5Image *image, CgnsData data)
{
    Hdf5Array array = {.kind = types[data.type].kind,
                       .item_size = types[data.type].size,
                       .rank = data.rank,
                       .values = data.values,
                       .address = (Hdf5Address)data.address};
    for (int axis = 0; axis < data.rank; axis++)
        array.size[axis] = data.size[data.rank - 1 - axis];
    return hdf5_add_dataset(image, array);
}

static Hdf5Array string_of(const char *text, int size)
{
    return (Hdf5Array){.kind = HDF5_STRING, .item_size = size, .values = text};
}

static Hdf5Address add_group(Hdf5Image *image, const CgnsNode *node, const Hdf5Link *links,
                             int link_count)
{
    const int32_t fortran_order = 1;
    const Hdf5Attribute attributes[] = {
        {"name", string_of(node->name, NAME_SIZE)},
        {"label", string_of(node->label, NAME_SIZE)},
        {"type", string_of(types[node->data.type].code, 3)},
        {"flags", {.kind = HDF5_INTEGER, .item_size = 4, 1, {1}, .values = &fortran_order}}};
    return hdf5_add_group(image, attributes, COUNT_OF(attributes), links, link_count);
}

static Hdf5Address add_node(Hdf5Image *image, const CgnsNode *node);

static void add_children(Hdf5Image *image, const CgnsNode *node, Hdf5Link *links)
{
    for (int n = 0; n < node->child_count; n++)
        links[n] = (Hdf5Link){node->children[n]->name, add_node(image, node->children[n])};
}

static Hdf5Address add_node(Hdf5Image *image, const CgnsNode *node)
{
    const int own = node->data.type != CGNS_EMPTY;
    Hdf5Link *links = NEW(Hdf5Link, own + node->child_count);
    if (own) links[0] = (Hdf5Link){" data", add_data(image, node->data)};
    add_children(image, node, links + own);
    const Hdf5Address address = add_group(image, node, links, own + node->child_count);
    free(links);
    return address;
}

static Hdf5Address add_root(Hdf5Image *image, const CgnsNode *root)
{
    enum { OWN = 3 };
    const char *format = hdf5_is_big_endian() ? "IEEE_BIG_32" : "IEEE_LITTLE_32";
    const char hdf5_version[NAME_SIZE] = "HDF5 Version 1.8.0";
    const CgnsNode version = {"CGNSLibraryVersion", "CGNSLibraryVersion_t",
                              .data = {CGNS_FLOAT, 1, {1}, .values = &CGNS_STANDARD}};
    Hdf5Link *links = NEW(Hdf5Link, OWN + root->child_count);
    const CgnsData texts[] = {{CGNS_TEXT, 1, {(int64_t)strlen(format) + 1}, .values = format},
                              {CGNS_TEXT, 1, {NAME_SIZE}, .values = hdf5_version}};
    links[0] = (Hdf5Link){" format", add_data(image, texts[0])};
    links[1] = (Hdf5Link){" hdf5version", add_data(image, texts[1])};
    links[2] = (Hdf5Link){version.name, add_node(image, &version)};
    add_children(image, root, links + OWN);
    const CgnsNode named = {.name = "HDF5 MotherNode", .label = "Root Node of HDF5 File"};
    const Hdf5Address address = add_group(image, &named, links, OWN + root->child_count);
    free(links);
    return address;
}

static Status require_32_bits(const CgnsNode *node, const AtomicFile *file, Error *error)
{
    if (cgns_data_count(&node->data) > INT32_MAX)
        return FAILURE(error, STATUS_WRITE_FAILED,
                       "cannot write %s: %s has more than the %d values that a CGNS array holds",
                       file->path, node->name, INT32_MAX);
    for (int child = 0; child < node->child_count; child++)
        TRY(require_32_bits(node->children[child], file, error));
    return STATUS_OK;
}

Status cgns_image_create(CgnsImage *image, const CgnsNode *root, int64_t address,
                         const AtomicFile *file, Error *error)
{
    *image = (CgnsImage){.tree.start = (Hdf5Address)address};
    TRY(require_32_bits(root, file, error));
    const Hdf5Address root_group = add_root(&image->tree, root);
    image->superblock = hdf5_superblock(&image->tree, root_group);
    return STATUS_OK;
}

void cgns_image_release(CgnsImage *image)
{
    bytes_release(&image->superblock);
    bytes_release(&image->tree.bytes);
}

int64_t cgns_image_file_size(const CgnsImage *image)
{
    return (int64_t)hdf5_image_end(&image->tree);
}

void cgns_image_put(const CgnsImage *image, SharedFile *shared)
{
    shared_file_put(shared, 0, image->superblock.data, image->superblock.size);
    shared_file_put(shared, (int64_t)image->tree.start, image->tree.bytes.data,
                    image->tree.bytes.size);
}

Status cgns_image_verify(const CgnsImage *image, const AtomicFile *file, Error *error)
{
    const Bytes tree = image->tree.bytes;
    TRY(atomic_file_verify(file, 0, image->superblock.data, image->superblock.size, error));
    return atomic_file_verify(file, (int64_t)image->tree.start, tree.data, tree.size, error);
}
