#ifndef BURBLE_APP_START_H
#define BURBLE_APP_START_H

#include "burble/flow/flow.h"

/* Collective. Gives a new flow what flow_create cannot: a field from a file, eddies, and the
 * disturbance. */
Status start_flow(Flow *flow, const Mesh *mesh, const Case *settings, const Log *log, Error *error);

#endif
