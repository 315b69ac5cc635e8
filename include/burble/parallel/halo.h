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

/* A plane of constant j, in one of a rank's fields. Planes are ordered by field, and then by j. */
typedef struct {
    int field, j;
} Plane;

static inline bool plane_is_before(Plane plane, Plane other)
{
    return plane.field != other.field ? plane.field < other.field : plane.j < other.j;
}

typedef struct Halo Halo;

/* Collective. Each rank lists only what it receives. */
Halo *halo_create(const Comm *comm, const HaloCopy *copies, size_t count);
/* Collective. The same, but the ghosts from `first_late` on are late: they may travel while the
 * rank works on those before them. No run of ghosts may lie along j. */
Halo *halo_create_with_late(const Comm *comm, const HaloCopy *copies, size_t count,
                            Plane first_late);
void halo_release(Halo *halo);

/* Collective. Copies every variable, in one message a neighbour, and one more for late ghosts. */
void halo_exchange(Halo *halo, const Field *fields);

/* Collective. The exchange in two halves: the first fills the early ghosts and sends the late ones,
 * and the second fills those. The real cells must not change in between. */
void halo_begin(Halo *halo, const Field *fields);
void halo_finish(Halo *halo, const Field *fields);
bool halo_is_under_way(const Halo *halo);
/* Most MPIs move a long message only while they are called, so call this now and then. */
void halo_keep_moving(Halo *halo);

#endif
