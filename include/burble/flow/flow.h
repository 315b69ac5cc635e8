/* The flow field on this rank's mesh, as the rest of the program sees it. Density and speed are
 * scaled by the free stream's, and vectors are in the user's axes. */
#ifndef BURBLE_FLOW_FLOW_H
#define BURBLE_FLOW_FLOW_H

#include "burble/mesh/mesh.h"

typedef struct Flow Flow;

typedef enum {
    /* The unknowns. */
    QUANTITY_DENSITY,
    QUANTITY_VELOCITY_X,
    QUANTITY_VELOCITY_Y,
    QUANTITY_VELOCITY_Z,
    QUANTITY_PRESSURE,
    QUANTITY_NU_TILDE, /* over U L, so the free stream's is nu_tilde_ratio / reynolds */
    /* Derived from them. */
    QUANTITY_TEMPERATURE, /* over the free stream's */
    QUANTITY_MACH,
    QUANTITY_VORTICITY_X,
    QUANTITY_VORTICITY_Y,
    QUANTITY_VORTICITY_Z,
    QUANTITY_VORTICITY_MAGNITUDE,
    QUANTITY_Q_CRITERION,
    QUANTITY_EDDY_VISCOSITY,       /* over rho U L */
    QUANTITY_EDDY_VISCOSITY_RATIO, /* over the molecular viscosity */
    QUANTITY_F_D,
    QUANTITY_WALL_DISTANCE,
    QUANTITY_COUNT
} Quantity;

/* The state on one of the mesh's wall faces. */
typedef struct {
    double pressure, density, viscosity;
    Vec3 friction; /* viscous force on the wall per unit area */
} WallLoad;

/* Collective. Sets the case's initial field; for kind = 'file', the free stream. A turbulent case
 * needs the mesh's wall distance. */
Flow *flow_create(const Mesh *mesh, const Case *settings);
void flow_release(Flow *flow);

/* The name in CGNS files. */
const char *quantity_name(Quantity quantity);
/* The unit vector along the free stream, which is also its velocity. */
Vec3 freestream_direction(const FlowSettings *settings);

/* Whether the case has this unknown: nu~ needs its model. All three velocities always exist; the
 * one across a flat grid stays zero. */
bool flow_has(const Flow *flow, Quantity unknown);
/* The storage of an unknown. After writing to it, call flow_refresh. */
CellArray flow_unknown(const Flow *flow, Quantity unknown);
/* Collective. Brings properties and ghost cells up to date with the unknowns. */
void flow_refresh(Flow *flow);
/* Collective. Adds the case's seeded disturbance, if it has one, to the velocity. */
void flow_disturb(Flow *flow, const InitialSettings *settings);

/* Any quantity over piece.cells, in the block's index order. */
void flow_sample(const Flow *flow, int piece, Quantity quantity, double *values);
/* One load for each of the mesh's wall faces. */
void flow_wall_loads(const Flow *flow, WallLoad *loads);

#endif
