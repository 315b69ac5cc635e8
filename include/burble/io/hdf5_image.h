/* Lays out the groups and datasets of an HDF5 file in memory, in the form that the HDF5 File Format
 * Specification gives for HDF5 1.8 and that every later library reads.
 *
 * The library is not used for this, because it takes 0.1 ms for each of the 30 nodes of a CGNS
 * zone, and cannot close a file after a failed write. It does read each file back. */
#ifndef BURBLE_IO_HDF5_IMAGE_H
#define BURBLE_IO_HDF5_IMAGE_H

#include <stdbool.h>

#include "burble/base/bytes.h"

/* A place in the file. */
typedef uint64_t Hdf5Address;
#define HDF5_NOWHERE UINT64_MAX

enum { HDF5_SUPERBLOCK_SIZE = 48 };

/* The end of a file. Each object is added after those that it refers to. */
typedef struct {
    Hdf5Address start;
    Bytes bytes;
} Hdf5Image;

typedef enum { HDF5_INTEGER, HDF5_REAL, HDF5_STRING } Hdf5Class;

/* Numbers are in this machine's byte order. */
typedef struct {
    Hdf5Class kind;
    int item_size;
    int rank;            /* 0 for a single item */
    int64_t size[3];     /* the last runs fastest */
    const void *values;  /* null if they lie outside the image */
    Hdf5Address address; /* of those */
} Hdf5Array;

typedef struct {
    const char *name;
    Hdf5Array value;
} Hdf5Attribute;

typedef struct {
    const char *name; /* shorter than 256 bytes */
    Hdf5Address target;
} Hdf5Link;

Hdf5Address hdf5_add_dataset(Hdf5Image *image, Hdf5Array array);
/* Readers list the links in the order given. */
Hdf5Address hdf5_add_group(Hdf5Image *image, const Hdf5Attribute *attributes, int attribute_count,
                           const Hdf5Link *links, int link_count);
/* The first bytes of the file, once the image is complete. */
Bytes hdf5_superblock(const Hdf5Image *image, Hdf5Address root_group);

static inline bool hdf5_is_big_endian(void)
{
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
}

/* Where the next object goes. */
static inline Hdf5Address hdf5_image_end(const Hdf5Image *image)
{
    return image->start + image->bytes.size;
}

#endif
