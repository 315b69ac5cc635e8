/* The uniform body force that holds a periodic flow's mean momentum at the free stream's. It does
 * no work in the energy equation, so that a channel with adiabatic walls does not heat up. */
#ifndef BURBLE_FLOW_SOURCE_BODY_FORCE_H
#define BURBLE_FLOW_SOURCE_BODY_FORCE_H

#include "burble/flow/source/source.h"

extern const Source body_force_source;

#endif
