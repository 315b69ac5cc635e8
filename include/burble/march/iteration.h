/* The parts of one sub-iteration: the residual, the implicit solve and the update. */
#ifndef BURBLE_MARCH_ITERATION_H
#define BURBLE_MARCH_ITERATION_H

#include "burble/flow/residual.h"
#include "burble/march/line_solver.h"
#include "burble/march/march.h"

typedef enum {
    KERNEL_RESIDUAL,
    KERNEL_FACTOR,
    KERNEL_SOLVE,
    KERNEL_UPDATE,
    KERNEL_GHOSTS,
    KERNEL_LEVELS
} Kernel;

/* The physical time derivative is rate Q - history. A steady run has neither. */
typedef struct {
    double rate;
    const Field *history;
} TimeTerm;

/* Sums over all ranks. The norms are sqrt(sum R^2 / V). */
typedef struct {
    double density;
    double overall;       /* of all the fluid's equations, each scaled by the speed of sound */
    double limited_cells; /* by the update before */
    double fallback_faces;
} Norms;

typedef struct {
    Flow *flow;
    Residual *residual;
    LineSolver *solver;
    double round_off;     /* the size of a norm that means nothing more can be gained */
    double limited_cells; /* on this rank, by the last update; not finite if that was not */
    double seconds[MARCH_KERNELS];
} Iteration;

/* Collective. */
Iteration iteration_create(Flow *flow);
void iteration_release(Iteration *iteration);

/* Collective, with one reduction. Leaves the right-hand side in the line solver. */
Norms iteration_find_residual(Iteration *iteration, TimeTerm time, bool first_order);
void iteration_factor(Iteration *iteration, TimeTerm time, double cfl);
void iteration_solve(Iteration *iteration);
/* Collective. Adds the solver's change to the flow, limited so that the flow stays physical. */
void iteration_update(Iteration *iteration);

/* The share of a change that may be taken: density and pressure move by at most a third. */
INLINE Pack change_limit(const Gas *gas, const Primitive *state, const Primitive *change, int dims)
{
    /* The sizes are relative to density, pressure and the speed of sound, all times rho p. */
    const Pack most = (1. / 3) * state->density * state->pressure;
    const Pack size = pack_max(pack_abs(change->density) * state->pressure,
                               pack_abs(change->pressure) * state->density);
    const Pack kick = pack_dot(change->velocity, change->velocity, dims) *
                      pack_square(state->density) * most * (0.75 / gas->gamma);
    if (!pack_any(pack_max(size * size, kick) > most * most)) return pack_of(1);
    return most / pack_max(most, pack_max(size, pack_sqrt(kick)));
}

/* A change of a turbulence unknown, cut to the range in which its sources are nearly linear. */
INLINE Pack turbulence_limit(const Gas *gas, Pack value, Pack change)
{
    const Pack size = pack_abs(value) + gas->viscosity;
    return pack_max(-0.7 * size, pack_min(3 * size, change));
}

#endif
