/* The flow in the cells that hold the case's probes. */
#ifndef BURBLE_MONITOR_PROBES_H
#define BURBLE_MONITOR_PROBES_H

#include "burble/monitor/primitives.h"

typedef struct {
    int block;
    Index cell;
} ProbeSite;

/* Collective. Finds each probe's cell, with every rank searching its own parts. A probe between
 * cells gets the first of them in the grid's order, and a flat grid ignores the coordinate along
 * its span. A probe outside the grid is an error. */
Status probes_locate(ProbeSite *sites, const Case *settings, const Grid *grid, const Split *split,
                     const Comm *comm, Error *error);

/* PRIMITIVES values for each site: zeros unless this rank has the cell, so that the ranks' add. */
void probes_sample(const ProbeSite *sites, int count, const Mesh *mesh, const Flow *flow,
                   double *values);

#endif
