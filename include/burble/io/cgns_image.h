/* A CGNS tree as the bytes of an HDF5 file, by the standard's SIDS-to-HDF5 mapping. The file is a
 * superblock, then the arrays that have an address, then the tree. */
#ifndef BURBLE_IO_CGNS_IMAGE_H
#define BURBLE_IO_CGNS_IMAGE_H

#include "burble/io/cgns_tree.h"
#include "burble/io/hdf5_image.h"
#include "burble/io/shared_file.h"

enum { CGNS_FIRST_ADDRESS = HDF5_SUPERBLOCK_SIZE };

typedef struct {
    Bytes superblock;
    Hdf5Image tree;
} CgnsImage;

/* The tree starts at `address`, where the arrays end. Release the image even after a failure. */
Status cgns_image_create(CgnsImage *image, const CgnsNode *root, int64_t address,
                         const AtomicFile *file, Error *error);
void cgns_image_release(CgnsImage *image);

int64_t cgns_image_file_size(const CgnsImage *image);
void cgns_image_put(const CgnsImage *image, SharedFile *shared);
/* Fails unless the file's temporary holds the image, byte for byte. */
Status cgns_image_verify(const CgnsImage *image, const AtomicFile *file, Error *error);

#endif
