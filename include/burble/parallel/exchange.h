/* Messages whose sizes only the sender knows. Both calls are collective. */
#ifndef BURBLE_PARALLEL_EXCHANGE_H
#define BURBLE_PARALLEL_EXCHANGE_H

#include "burble/base/bytes.h"
#include "burble/parallel/comm.h"

/* `parcels` has one for each rank. Before the call it is what goes to that rank, and afterwards
 * what came from it. */
void comm_exchange(const Comm *comm, Bytes *parcels);

/* Returns rank 0's `items` there, and a new copy of them on the other ranks, which must already
 * know the count. */
void *comm_share(const Comm *comm, void *items, size_t count, size_t item_size);

#endif
