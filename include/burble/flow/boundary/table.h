/* The table of boundary conditions. */
#ifndef BURBLE_FLOW_BOUNDARY_TABLE_H
#define BURBLE_FLOW_BOUNDARY_TABLE_H

#include "burble/flow/boundary/boundary.h"

/* Collective. Gives each patch the condition of its kind; or `extra`, if the patch has that name.
 */
void boundaries_attach(Flow *flow, const Case *settings, const BoundaryCondition *extra,
                       const char *extra_name);

#endif
