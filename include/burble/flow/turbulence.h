/* The turbulence model, as a part that plugs into the flow. It adds equations whose convection and
 * diffusion the sweeps supply; the rest is here. */
#ifndef BURBLE_FLOW_TURBULENCE_H
#define BURBLE_FLOW_TURBULENCE_H

#include "burble/flow/sweep.h"

/* Adds the model's equations and their free-stream values. */
void turbulence_attach(Flow *flow);

/* Adds the eddy viscosity and conductivity to a row's molecular ones; sets its diffusivities. */
void turbulence_derive_row(const Flow *flow, int piece, Index first);

/* The diffusivity of an equation on a wall, where the unknown is zero. */
double turbulence_wall_diffusivity(double molecular_viscosity);

/* Subtracts the sources from the sweep's net row, and writes the row's closure. */
void turbulence_subtract_sources(Sweep *sweep, Row cells);

/* DDES's f_d at a pack of cells. */
Pack turbulence_shield(const Flow *flow, int piece, Index cell, Pack gradient_squared);

#endif
