/* The flow field on this rank's mesh, as the rest of the program sees it. Density and speed are
 * scaled by the free stream's, and vectors are in the user's axes. */
#ifndef BURBLE_FLOW_FLOW_H
#define BURBLE_FLOW_FLOW_H

#include "burble/mesh/saved_state.h"

typedef struct Flow Flow;
typedef struct Model Model;
typedef struct Source Source;
typedef struct BoundaryCondition BoundaryCondition;

/* Parts beyond those that the case chooses from the tables. Any may be null. */
typedef struct {
    const Model *model; /* takes the place of the case's */
    const Source *source;
    const BoundaryCondition *boundary; /* takes the place of the kind of the patches so named */
    const char *boundary_name;
} FlowParts;

enum { MAX_SCALARS = 4 }; /* that a model may transport */

typedef enum {
    /* The unknowns. */
    QUANTITY_DENSITY,
    QUANTITY_VELOCITY_X,
    QUANTITY_VELOCITY_Y,
    QUANTITY_VELOCITY_Z,
    QUANTITY_PRESSURE,
    QUANTITY_SCALAR, /* the model's first; its others follow */
    /* Derived from them. */
    QUANTITY_TEMPERATURE = QUANTITY_SCALAR + MAX_SCALARS, /* over the free stream's */
    QUANTITY_MACH,
    QUANTITY_VORTICITY_X,
    QUANTITY_VORTICITY_Y,
    QUANTITY_VORTICITY_Z,
    QUANTITY_VORTICITY_MAGNITUDE,
    QUANTITY_Q_CRITERION,
    QUANTITY_EDDY_VISCOSITY,       /* over rho U L */
    QUANTITY_EDDY_VISCOSITY_RATIO, /* over the molecular viscosity */
    QUANTITY_F_D,                  /* 1 where LES is allowed; for IDDES, 1 - f~_d */
    QUANTITY_WALL_DISTANCE,
    QUANTITY_PHI,       /* the share of the dissipation that a central flux has */
    QUANTITY_LES_SHARE, /* 1 - a hybrid model's length over the RANS length, or 0 if longer */
    QUANTITY_COUNT
} Quantity;

enum { UNKNOWN_QUANTITIES = QUANTITY_SCALAR + MAX_SCALARS };

/* The state on one of the mesh's wall faces. */
typedef struct {
    double pressure, density, viscosity;
    Vec3 friction;      /* viscous force on the wall per unit area */
    double temperature; /* over the free stream's */
    double heat_flux;   /* into the wall */
} WallLoad;

/* Where a moving grid is, in degrees nose up and in grid units along the lift; and how fast. */
typedef struct {
    double pitch, plunge, pitch_rate, plunge_rate;
} Pose;

/* Collective. Sets the case's initial field; for kind = 'file', the free stream. The mesh must have
 * been completed for the case. */
Flow *flow_create(const Mesh *mesh, const Case *settings);
Flow *flow_create_with(const Mesh *mesh, const Case *settings, FlowParts extra);
void flow_release(Flow *flow);

/* The name in CGNS files. */
const char *quantity_name(const Flow *flow, Quantity quantity);

/* All zeros for a grid at rest. Vectors are in the grid's axes, so the pitch adds to alpha. */
Pose motion_pose(const MotionSettings *motion, double reference_length, double time);

/* Whether the case has this unknown, as some need a model. All three velocities always exist; the
 * one across a flat grid stays zero. */
bool flow_has(const Flow *flow, Quantity unknown);
/* The storage of an unknown. After writing to it, call flow_refresh. */
CellArray flow_unknown(const Flow *flow, Quantity unknown);
/* Collective. Brings properties and ghost cells up to date with the unknowns. */
void flow_refresh(Flow *flow);
/* Sets the model's unknowns in a cell, if there is a model, to those of a turbulence that has this
 * eddy viscosity and is in balance with this rate of strain. */
void flow_set_eddy_viscosity(const Flow *flow, int piece, Index cell, double kinematic,
                             double strain);
/* Collective. Adds the case's seeded disturbance, if it has one, to the velocity. */
void flow_disturb(Flow *flow, const InitialSettings *settings);

/* Any quantity over piece.cells, in the block's index order. */
void flow_sample(const Flow *flow, int piece, Quantity quantity, double *values);
/* The force per unit volume that held the mass flow in the last step. */
double flow_body_force(const Flow *flow);
/* One load for each of the mesh's wall faces. */
void flow_wall_loads(const Flow *flow, WallLoad *loads);

#endif
