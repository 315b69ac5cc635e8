/* HDF5's hash of names and checksum of its structures: Bob Jenkins's lookup3, with a seed of 0. */
#ifndef BURBLE_IO_HDF5_CHECKSUM_H
#define BURBLE_IO_HDF5_CHECKSUM_H

#include "burble/base/bytes.h"

uint32_t hdf5_checksum(const void *data, size_t size);
/* Appends the checksum of the bytes from `first` on. */
void hdf5_append_checksum(Bytes *bytes, size_t first);

#endif
