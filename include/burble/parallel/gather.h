#ifndef BURBLE_PARALLEL_GATHER_H
#define BURBLE_PARALLEL_GATHER_H

#include "burble/parallel/comm.h"

/* Collective. As comm_gather_all, but only rank 0 gets the array; the others get null. */
void *comm_gather_to_root(const Comm *comm, const void *items, size_t count, size_t item_size,
                          size_t *total);

#endif
