#ifndef BURBLE_FLOW_INITIAL_H
#define BURBLE_FLOW_INITIAL_H

#include "burble/flow/state.h"

/* Collective. Sets the unknowns to the case's initial field; for a file, to the free stream. */
void initial_field_set(const Flow *flow, const Case *settings);

#endif
