/* Fills ghost cells with copies of real cells, on this rank or another. A wake cut, a periodic
 * pair, a block interface and a cut between ranks all look the same here. */
#ifndef BURBLE_PARALLEL_HALO_H
#define BURBLE_PARALLEL_HALO_H

#include "burble/base/field.h"
#include "burble/parallel/comm.h"

/* Cells in a straight line, in one of a rank's fields. */
typedef struct {
    int field;
    Index first;
    int axis, step; /* step is +1 or -1 */
    int length;
} CellRun;

typedef struct {
    CellRun ghosts; /* on this rank */
    CellRun source;
    int source_rank;
} HaloCopy;

typedef struct Halo Halo;

/* Collective. Each rank lists only what it receives. */
Halo *halo_create(const Comm *comm, const HaloCopy *copies, size_t count);
void halo_release(Halo *halo);

/* Collective. Copies every variable, in one message a neighbour. */
void halo_exchange(Halo *halo, const Field *fields);

#endif
