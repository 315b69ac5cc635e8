/* The memory that a run will take, known before any of it is allocated. */
#ifndef BURBLE_APP_FOOTPRINT_H
#define BURBLE_APP_FOOTPRINT_H

#include "burble/mesh/split.h"
#include "burble/parallel/comm.h"

/* In bytes, with the running statistics if the case asks for them. */
typedef struct {
    double total, largest_rank;
} Footprint;

Footprint footprint_of(const Case *settings, const Grid *grid, const Split *split);

/* Both are collective, and refuse a run that a node cannot hold. The first judges a generated grid
 * from its keys alone, so that the refusal does not wait for the generator. */
Status footprint_require_nodes(const Case *settings, const Comm *comm, Error *error);
Status footprint_require(const Case *settings, const Grid *grid, const Split *split,
                         const Comm *comm, Error *error);

#endif
