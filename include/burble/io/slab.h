/* Cuts a box into slabs of bounded size, to stream a block that no rank may hold whole. */
#ifndef BURBLE_IO_SLAB_H
#define BURBLE_IO_SLAB_H

#include "burble/base/box.h"

/* Whole planes if one is small enough, else whole rows of a plane. The slabs tile the box. */
int64_t slab_count(Box box);
Box slab_at(Box box, int64_t slab);

#endif
