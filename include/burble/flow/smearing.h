/* Where the flux smears shear and entropy waves: on the faces of cells in a strong shock.
 * Flow.smearing holds the share of HLLE's flux, in the cells and one layer of ghosts. */
#ifndef BURBLE_FLOW_SMEARING_H
#define BURBLE_FLOW_SMEARING_H

#include "burble/flow/state.h"
#include "burble/physics/shock.h"

/* Whether the case is fast enough for a strong shock. */
bool smearing_is_needed(const Case *settings);
/* Null if it is not. */
Field *smearing_create(const Flow *flow, const Case *settings);
/* Needs current ghost cells. */
void smearing_update(const Flow *flow);

/* Of a pack of faces across `axis`. */
INLINE Pack smearing_at_faces(const Field *smearing, int axis, Index face)
{
    const Real *high = field_at(smearing, 0, face);
    return either_share(pack_load(high - smearing->stride[axis]), pack_load(high));
}

/* Of a pack of cells: the viscosity that damps as much along i. One that matched a cell's longer
 * sides would be far too strong across a wall's thin cells. */
Pack smearing_viscosity(const Flow *flow, int piece, Index cell);

#endif
