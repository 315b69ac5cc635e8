/* Boundary conditions, as values in the ghost cells. */
#ifndef BURBLE_FLOW_BOUNDARY_BOUNDARY_H
#define BURBLE_FLOW_BOUNDARY_BOUNDARY_H

#include "burble/flow/state.h"
#include "burble/mesh/ghosts.h"

/* One face of a boundary, as its condition sees it. */
typedef struct {
    const Flow *flow;
    const BoundaryColumn *column;
    const BoundaryValues *values; /* the patch's */
    const void *own;              /* the condition's state */
    double time;
    int first_layer, end_layer; /* of the ghosts to fill */
} BoundaryFace;

/* The fluid on a boundary that it may cross. The velocity is in the solver's frame. */
typedef struct {
    double density, pressure;
    Vec3 velocity;
    double scalars[MAX_SCALARS];
} BoundaryState;

/* How the fluxes and the implicit operator treat a boundary's faces. */
typedef enum { PASSAGE_OPEN, PASSAGE_MIRROR, PASSAGE_SLIP, PASSAGE_NO_SLIP } BoundaryPassage;

struct BoundaryCondition {
    BoundaryPassage passage;
    bool varies_in_time;
    PlugInHooks hooks;
    /* It gives one of these: the state of all the face's ghost cells, or a way to fill them.
     * Neither may read the flow outside the face's column, where ghosts may be on their way. */
    BoundaryState (*state)(const BoundaryFace *face, BoundaryState inside);
    void (*fill)(const BoundaryFace *face);
    /* If not null: the state on the face itself, whose flux replaces the upwind one. */
    BoundaryState (*on_face)(const BoundaryFace *face);
};

/* All the variables of one cell. */
typedef struct {
    double at[STATE_SCALAR + 2 * MAX_SCALARS + 1];
} CellState;

static inline void cell_state_read(const Field *state, Index cell, CellState *values)
{
    const Real *first = field_at(state, 0, cell);
    for (int variable = 0; variable < state->variables; variable++)
        values->at[variable] = first[variable * state->pitch];
}

static inline void cell_state_write(const Field *state, Index cell, const CellState *values)
{
    Real *first = field_at(state, 0, cell);
    for (int variable = 0; variable < state->variables; variable++)
        first[variable * state->pitch] = values->at[variable];
}

static inline void cell_state_set_velocity(CellState *values, Vec3 velocity)
{
    for (int d = 0; d < 3; d++)
        values->at[STATE_VELOCITY + d] = velocity.at[d];
}

static inline BoundaryPassage boundary_passage(const Flow *flow, const BoundaryColumn *column)
{
    return flow->boundaries[column->patch].condition->passage;
}

/* The middle of the face, and the velocity of the boundary itself; in the solver's frame. */
Vec3 boundary_position(const Flow *flow, const BoundaryColumn *column);
Vec3 boundary_velocity(const Flow *flow, const BoundaryColumn *column);

/* For all of the column's layers. */
BoundaryFace boundary_face(const Flow *flow, const BoundaryColumn *column);

BoundaryState boundary_freestream(const Flow *flow);
/* That of the cell on the boundary. */
BoundaryState boundary_inside(const Flow *flow, const BoundaryColumn *column);
/* A ghost cell with that state, and the viscosities of the cell on the boundary. */
CellState boundary_ghost(const Flow *flow, const BoundaryColumn *column,
                         const BoundaryState *boundary);

/* Whether the ghost cells depend on Flow.time. */
bool boundaries_vary_in_time(const Flow *flow);
/* Fills the early or the late columns, once the copies of that kind are current. */
void boundaries_fill(const Flow *flow, bool late);

#endif
