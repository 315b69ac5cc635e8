/* The table of sources. */
#ifndef BURBLE_FLOW_SOURCE_TABLE_H
#define BURBLE_FLOW_SOURCE_TABLE_H

#include "burble/flow/source/source.h"

/* Collective. Gives the flow those that the case has, and `extra` if that is not null. */
void sources_attach(Flow *flow, const Case *settings, const Source *extra);

#endif
