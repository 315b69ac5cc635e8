/* A steady run in a domain where no boundary sets the pressure, such as a driven cavity. Any mass
 * has a steady state there, and steps in pseudo-time do not conserve it; so each step restores it.
 */
#ifndef BURBLE_FLOW_SOURCE_SEALED_H
#define BURBLE_FLOW_SOURCE_SEALED_H

#include "burble/flow/source/source.h"

extern const Source sealed_source;

bool flow_is_sealed(const Flow *flow);
/* Multiplies one variable of the state in every cell. */
void flow_scale_variable(const Flow *flow, int variable, double factor);

#endif
