#ifndef BURBLE_MONITOR_ENERGY_H
#define BURBLE_MONITOR_ENERGY_H

#include "burble/flow/flow.h"

/* Integrals over this rank's cells. Summed over the ranks and divided by the volume, they are
 * means. */
typedef struct {
    double energy;      /* of rho |u|^2 / 2 */
    double enstrophy;   /* of rho |omega|^2 / 2 */
    double dissipation; /* by the molecular and the eddy viscosity */
    double modeled;     /* by the eddy viscosity alone */
    double volume;
} KineticEnergy;

KineticEnergy kinetic_energy_integrate(const Mesh *mesh, const Flow *flow);

#endif
