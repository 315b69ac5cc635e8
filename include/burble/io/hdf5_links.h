/* The links of an HDF5 group. A small group keeps them in its header. A large one keeps them in a
 * heap with two indices, so that a reader finds one zone among thousands without a search. */
#ifndef BURBLE_IO_HDF5_LINKS_H
#define BURBLE_IO_HDF5_LINKS_H

#include "burble/io/hdf5_image.h"

typedef struct {
    Hdf5Address heap, by_name, by_order;
} Hdf5LinkTable;

/* Appends the body of a Link message. `order` is the link's place in its group. */
void hdf5_encode_link(Bytes *bytes, Hdf5Link link, int order);
Hdf5LinkTable hdf5_add_link_table(Hdf5Image *image, const Hdf5Link *links, int count);

#endif
