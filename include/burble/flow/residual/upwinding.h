#ifndef BURBLE_FLOW_RESIDUAL_UPWINDING_H
#define BURBLE_FLOW_RESIDUAL_UPWINDING_H

#include "burble/flow/state.h"

/* Sets each cell's upwinding (see physics/upwinding.h), if the flux is central. It needs current
 * ghost cells, and leaves theirs as it was. */
void upwinding_update(const Flow *flow);

#endif
