/* The cell in which some measure is greatest, for a warning to name. */
#ifndef BURBLE_MONITOR_WORST_H
#define BURBLE_MONITOR_WORST_H

#include "burble/mesh/ghosts.h"

typedef struct {
    double value;
    int piece;
    Index cell;
    int patch; /* that the cell lies on, or -1 */
} Worst;

static inline Worst worst_none(void)
{
    return (Worst){.value = -INFINITY};
}

static inline Worst worst_on(const BoundaryColumn *column, double value)
{
    return (Worst){value, column->piece, column->inside, column->patch};
}

static inline void worst_note(Worst *worst, Worst candidate)
{
    if (candidate.value > worst->value) *worst = candidate;
}

/* Of all ranks. */
typedef struct {
    double value;
    Vec3 center;     /* in the user's axes */
    char place[240]; /* the patch, block, cell and position */
} Finding;

/* Collective. */
Finding worst_find(const Mesh *mesh, Worst own);

#endif
