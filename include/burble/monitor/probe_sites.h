/* The cells that hold the case's probes. */
#ifndef BURBLE_MONITOR_PROBE_SITES_H
#define BURBLE_MONITOR_PROBE_SITES_H

#include "burble/mesh/mesh.h"

typedef struct {
    int block;
    Index cell;
} ProbeSite;

/* Collective. Finds each probe's cell, with every rank searching its own parts. A probe between
 * cells gets the first of them in the grid's order, and a flat grid ignores the coordinate along
 * its span. A probe outside the grid is an error. */
Status probes_locate(ProbeSite *sites, const Case *settings, const Grid *grid, const Split *split,
                     const Comm *comm, Error *error);

#endif
