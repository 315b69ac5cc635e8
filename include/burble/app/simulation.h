/* The parts of a running case, put together. */
#ifndef BURBLE_APP_SIMULATION_H
#define BURBLE_APP_SIMULATION_H

#include "burble/app/problem.h"
#include "burble/monitor/monitor.h"

typedef struct {
    const Case *settings;
    const Comm *comm;
    Split split;
    Mesh mesh;
    bool has_mesh;
    ProbeSite *sites;
    Flow *flow;
    March *march;
    Monitor monitor;
} Simulation;

/* Collective. Starts from zeros; release it even after a failure. A simulation that will be loaded
 * from a checkpoint has no use for the case's initial field. */
Status simulation_create(Simulation *simulation, const Problem *problem, bool will_be_loaded,
                         const Comm *comm, const Log *log, Error *error);
void simulation_release(Simulation *simulation);

#endif
