/* The specification's "Version 2 Object Header", its messages, and its superblock of version 2. */
#include "burble/io/hdf5_image.h"

#include <string.h>

#include "burble/io/hdf5_checksum.h"
#include "burble/io/hdf5_links.h"

typedef enum {
    MESSAGE_DATASPACE = 0x01,
    MESSAGE_LINK_INFO = 0x02,
    MESSAGE_DATATYPE = 0x03,
    MESSAGE_FILL_VALUE = 0x05,
    MESSAGE_LINK = 0x06,
    MESSAGE_LAYOUT = 0x08,
    MESSAGE_GROUP_INFO = 0x0a,
    MESSAGE_ATTRIBUTE = 0x0c,
    MESSAGE_ATTRIBUTE_INFO = 0x15
} MessageType;

/* What an object keeps in its own header. */
enum { MAX_HEADER_LINKS = 64, MAX_HEADER_DATA = 4096 };

/* Each `begin` returns where its size goes, which the matching `end` fills in. */
static size_t begin_header(Bytes *bytes)
{
    enum { VERSION = 2, SIZE_HAS_FOUR_BYTES = 2 };
    bytes_append(bytes, (const unsigned char[]){'O', 'H', 'D', 'R', VERSION, SIZE_HAS_FOUR_BYTES},
                 6);
    bytes_append_number(bytes, 0, 4);
    return bytes->size - 4;
}

static Hdf5Address end_header(Hdf5Image *image, size_t size_at)
{
    const size_t first = size_at - 6;
    bytes_set_number(&image->bytes, size_at, image->bytes.size - size_at - 4, 4);
    hdf5_append_checksum(&image->bytes, first);
    return image->start + first;
}

static size_t begin_message(Bytes *bytes, MessageType type)
{
    bytes_append_number(bytes, type, 4); /* then two bytes of size, and one of flags */
    return bytes->size - 3;
}

static void end_message(Bytes *bytes, size_t size_at)
{
    bytes_set_number(bytes, size_at, bytes->size - size_at - 3, 2);
}

static size_t array_bytes(const Hdf5Array *array)
{
    size_t size = (size_t)array->item_size;
    for (int axis = 0; axis < array->rank; axis++)
        size *= (size_t)array->size[axis];
    return size;
}

static void encode_dataspace(Bytes *bytes, const Hdf5Array *array)
{
    const unsigned char version = 2, rank = (unsigned char)array->rank, is_array = rank > 0;
    bytes_append(bytes, (const unsigned char[]){version, rank, 0, is_array}, 4);
    for (int axis = 0; axis < rank; axis++)
        bytes_append_number(bytes, (uint64_t)array->size[axis], 8);
}

/* Signed integers, IEEE reals, or ASCII that ends at a zero byte. */
static void encode_datatype(Bytes *bytes, const Hdf5Array *array)
{
    enum { VERSION = 0x10, IS_SIGNED = 0x08, HIDES_LEADING_BIT = 0x20 };
    static const unsigned classes[] = {[HDF5_INTEGER] = 0, [HDF5_REAL] = 1, [HDF5_STRING] = 3};
    const unsigned bits = 8 * (unsigned)array->item_size;
    const unsigned flags =
        array->kind == HDF5_REAL ? HIDES_LEADING_BIT | (bits - 1) << 8 : IS_SIGNED;
    bytes_append_number(bytes, VERSION | classes[array->kind], 1);
    bytes_append_number(bytes, array->kind == HDF5_STRING ? 0 : flags | hdf5_is_big_endian(), 3);
    bytes_append_number(bytes, (uint64_t)array->item_size, 4);
    if (array->kind == HDF5_STRING) return;
    bytes_append_number(bytes, 0, 2); /* the first bit */
    bytes_append_number(bytes, bits, 2);
    if (array->kind == HDF5_INTEGER) return;
    const unsigned char mantissa = bits == 64 ? 52 : 23, exponent = bits == 64 ? 11 : 8;
    bytes_append(bytes, (const unsigned char[]){mantissa, exponent, 0, mantissa}, 4);
    bytes_append_number(bytes, (1U << (exponent - 1)) - 1, 4); /* the exponent's bias */
}

/* The values are in the header itself, or contiguous at the array's address. */
static void encode_layout(Bytes *bytes, const Hdf5Array *array)
{
    enum { VERSION = 3, COMPACT = 0, CONTIGUOUS = 1 };
    bytes_append(bytes, (const unsigned char[]){VERSION, array->values ? COMPACT : CONTIGUOUS}, 2);
    if (array->values) {
        bytes_append_number(bytes, array_bytes(array), 2);
        bytes_append(bytes, array->values, array_bytes(array));
    } else {
        bytes_append_number(bytes, array->address, 8);
        bytes_append_number(bytes, array_bytes(array), 8);
    }
}

static void encode_no_fill(Bytes *bytes, const Hdf5Array *array)
{
    enum { VERSION = 3, ALLOCATED_EARLY = 1, NEVER_FILLED = 1 << 2 };
    (void)array;
    bytes_append(bytes, (const unsigned char[]){VERSION, ALLOCATED_EARLY | NEVER_FILLED}, 2);
}

static void append_array_message(Bytes *bytes, MessageType type,
                                 void (*encode)(Bytes *, const Hdf5Array *), const Hdf5Array *array)
{
    const size_t message = begin_message(bytes, type);
    encode(bytes, array);
    end_message(bytes, message);
}

Hdf5Address hdf5_add_dataset(Hdf5Image *image, Hdf5Array array)
{
    Bytes *bytes = &image->bytes;
    if (array.values && array_bytes(&array) > MAX_HEADER_DATA) {
        array.address = hdf5_image_end(image);
        bytes_append(bytes, array.values, array_bytes(&array));
        array.values = NULL;
    }
    const size_t header = begin_header(bytes);
    append_array_message(bytes, MESSAGE_DATASPACE, encode_dataspace, &array);
    append_array_message(bytes, MESSAGE_DATATYPE, encode_datatype, &array);
    append_array_message(bytes, MESSAGE_FILL_VALUE, encode_no_fill, &array);
    append_array_message(bytes, MESSAGE_LAYOUT, encode_layout, &array);
    return end_header(image, header);
}

static void append_attribute(Bytes *bytes, const Hdf5Attribute *attribute)
{
    enum { VERSION = 3 };
    const size_t message = begin_message(bytes, MESSAGE_ATTRIBUTE);
    bytes_append(bytes, (const unsigned char[]){VERSION, 0}, 2);
    bytes_append_number(bytes, strlen(attribute->name) + 1, 2);
    const size_t sizes_at = bytes->size;
    bytes_append(bytes, NULL, 5); /* the sizes of its type and its space; its name is ASCII */
    bytes_append(bytes, attribute->name, strlen(attribute->name) + 1);
    const size_t type_at = bytes->size;
    encode_datatype(bytes, &attribute->value);
    const size_t space_at = bytes->size;
    encode_dataspace(bytes, &attribute->value);
    bytes_set_number(bytes, sizes_at, space_at - type_at, 2);
    bytes_set_number(bytes, sizes_at + 2, bytes->size - space_at, 2);
    bytes_append(bytes, attribute->value.values, array_bytes(&attribute->value));
    end_message(bytes, message);
}

static void append_attributes(Bytes *bytes, const Hdf5Attribute *attributes, int count)
{
    const size_t message = begin_message(bytes, MESSAGE_ATTRIBUTE_INFO);
    bytes_append(bytes, NULL, 2);                /* the version and the flags */
    bytes_append_number(bytes, HDF5_NOWHERE, 8); /* all are in the header: no heap, and no index */
    bytes_append_number(bytes, HDF5_NOWHERE, 8);
    end_message(bytes, message);
    for (int n = 0; n < count; n++)
        append_attribute(bytes, &attributes[n]);
}

static void append_link_info(Bytes *bytes, Hdf5LinkTable table, int count)
{
    enum { ORDER_IS_TRACKED_AND_INDEXED = 3, HAS_LIMITS = 1, MIN_TABLE_LINKS = 6 };
    size_t message = begin_message(bytes, MESSAGE_LINK_INFO);
    bytes_append(bytes, (const unsigned char[]){0, ORDER_IS_TRACKED_AND_INDEXED}, 2);
    bytes_append_number(bytes, (uint64_t)count, 8);
    bytes_append_number(bytes, table.heap, 8);
    bytes_append_number(bytes, table.by_name, 8);
    bytes_append_number(bytes, table.by_order, 8);
    end_message(bytes, message);
    message = begin_message(bytes, MESSAGE_GROUP_INFO);
    bytes_append(bytes, (const unsigned char[]){0, HAS_LIMITS}, 2);
    bytes_append_number(bytes, MAX_HEADER_LINKS, 2);
    bytes_append_number(bytes, MIN_TABLE_LINKS, 2);
    end_message(bytes, message);
}

Hdf5Address hdf5_add_group(Hdf5Image *image, const Hdf5Attribute *attributes, int attribute_count,
                           const Hdf5Link *links, int link_count)
{
    const bool has_table = link_count > MAX_HEADER_LINKS;
    const Hdf5LinkTable table = has_table
                                    ? hdf5_add_link_table(image, links, link_count)
                                    : (Hdf5LinkTable){HDF5_NOWHERE, HDF5_NOWHERE, HDF5_NOWHERE};
    Bytes *bytes = &image->bytes;
    const size_t header = begin_header(bytes);
    append_link_info(bytes, table, link_count);
    append_attributes(bytes, attributes, attribute_count);
    for (int n = 0; n < link_count && !has_table; n++) {
        const size_t message = begin_message(bytes, MESSAGE_LINK);
        hdf5_encode_link(bytes, links[n], n);
        end_message(bytes, message);
    }
    return end_header(image, header);
}

Bytes hdf5_superblock(const Hdf5Image *image, Hdf5Address root_group)
{
    enum { VERSION = 2, ADDRESS_SIZE = 8, LENGTH_SIZE = 8 };
    Bytes bytes = {0};
    bytes_append(&bytes, "\211HDF\r\n\032\n", 8);
    bytes_append(&bytes, (const unsigned char[]){VERSION, ADDRESS_SIZE, LENGTH_SIZE, 0}, 4);
    bytes_append_number(&bytes, 0, 8);            /* addresses count from the file's start */
    bytes_append_number(&bytes, HDF5_NOWHERE, 8); /* no extension */
    bytes_append_number(&bytes, hdf5_image_end(image), 8);
    bytes_append_number(&bytes, root_group, 8);
    hdf5_append_checksum(&bytes, 0);
    return bytes;
}
