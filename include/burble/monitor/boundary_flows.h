/* What the scheme's own fluxes carry through the boundaries. Vectors are in the solver's frame. */
#ifndef BURBLE_MONITOR_BOUNDARY_FLOWS_H
#define BURBLE_MONITOR_BOUNDARY_FLOWS_H

#include "burble/flow/state.h"
#include "burble/mesh/ghosts.h"

/* Of mass, momentum and energy, by equation. */
typedef struct {
    double at[EQUATION_SCALAR];
} Amounts;

enum { AMOUNT_COUNT = EQUATION_SCALAR };

static inline Vec3 amounts_momentum(const Amounts *amounts)
{
    const double *momentum = amounts->at + EQUATION_MOMENTUM;
    return vec3(momentum[0], momentum[1], momentum[2]);
}

static inline Amounts amounts_of(double mass, Vec3 momentum, double energy)
{
    return (Amounts){{mass, momentum.x, momentum.y, momentum.z, energy}};
}

static inline void amounts_add(Amounts *sum, double factor, Amounts term)
{
    for (int n = 0; n < AMOUNT_COUNT; n++)
        sum->at[n] += factor * term.at[n];
}

typedef struct {
    const BoundaryColumn *column;
    bool is_open;
    int wall;     /* among the mesh's wall faces, or -1 */
    Vec3 area;    /* points out of the fluid */
    double swept; /* the volume that the face's motion adds to the domain in unit time */
    Amounts out;  /* in unit time; pressure and diffusion included */
} FaceFlow;

/* This rank's share. */
typedef struct {
    FaceFlow *faces; /* on patches, so not those of a periodic pair, or a flat grid's span planes */
    int count;
    Amounts loss; /* the sum of the cells' residuals: what the scheme takes from the domain */
} BoundaryFlows;

/* Collective. Evaluates the residual, which changes what a model lags: a step that follows would
 * not be the same to the last bit. */
BoundaryFlows boundary_flows_measure(const Flow *flow);
void boundary_flows_release(BoundaryFlows *flows);

#endif
