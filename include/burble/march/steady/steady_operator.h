/* The operator of a steady run: the Jacobian of the first-order upwind flux and of thin-layer
 * diffusion, with a local step in pseudo-time, as a sparse system on the graph of all cells. */
#ifndef BURBLE_MARCH_STEADY_STEADY_OPERATOR_H
#define BURBLE_MARCH_STEADY_STEADY_OPERATOR_H

#include "burble/march/implicit/linearisation.h"
#include "burble/march/steady/sparse_system.h"

typedef struct SteadyOperator SteadyOperator;

/* Collective. Also makes the graph, whose nodes are this rank's cells in the order of memory. */
SteadyOperator *steady_operator_create(const Flow *flow, Graph *graph);
void steady_operator_release(SteadyOperator *self);

/* Fills the system's blocks, linearised about the flow as it stands. It needs the right-hand side.
 */
void steady_operator_assemble(const SteadyOperator *self, const SparseSystem *system, double cfl);
/* Turns the system's solution into corrections of the primitive variables. */
void steady_operator_make_absolute(const SteadyOperator *self, const SparseSystem *system);

#endif
