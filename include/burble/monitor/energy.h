#ifndef BURBLE_MONITOR_ENERGY_H
#define BURBLE_MONITOR_ENERGY_H

#include "burble/flow/flow.h"

/* Integrals over this rank's cells. Summed over the ranks, their ratio is the mean. */
typedef struct {
    double energy; /* of rho |u|^2 / 2 */
    double volume;
} KineticEnergy;

KineticEnergy kinetic_energy_integrate(const Mesh *mesh, const Flow *flow);

#endif
