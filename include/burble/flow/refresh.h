/* Keeps all that follows from the unknowns up to date with them. */
#ifndef BURBLE_FLOW_REFRESH_H
#define BURBLE_FLOW_REFRESH_H

#include "burble/flow/state.h"

/* Brings one row's properties up to date with its unknowns. */
void flow_derive_row(const Flow *flow, int piece, Index first);
/* Collective. Fills all ghost cells, once every row's properties are up to date. */
void flow_fill_ghosts(const Flow *flow);
/* Collective. The same in two halves, with the late ghosts (mesh/late_ghosts.h) on their way in
 * between. The residual does the second half when it needs them. Without a first, it does nothing.
 */
void flow_begin_ghosts(const Flow *flow);
void flow_finish_ghosts(const Flow *flow);
/* Finishes them if any is missing up to a piece's plane j, and otherwise keeps them moving. */
void flow_require_ghosts(const Flow *flow, int piece, int j);
/* Collective. Finds what stays fixed during the next step, from the flow alone. It needs current
 * ghost cells, and they must be filled again before the next residual. */
void flow_end_step(const Flow *flow);
/* Collective. As flow_refresh, but it keeps the closure, which a checkpoint has supplied. */
void flow_resume(const Flow *flow);

#endif
