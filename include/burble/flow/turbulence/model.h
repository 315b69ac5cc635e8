/* What a RANS model gives. Its terms are found for a part of a row at a time, in stages. Each stage
 * is a loop of its own, because the processor overlaps the long waits for division of several packs
 * only in a short loop. Between `assess` and `subtract_sources`, a hybrid model changes a length.
 */
#ifndef BURBLE_FLOW_TURBULENCE_MODEL_H
#define BURBLE_FLOW_TURBULENCE_MODEL_H

#include "burble/flow/gradient.h"
#include "burble/flow/residual/sweep.h"
#include "burble/physics/hybrid.h"
#include "burble/physics/sst.h"

/* Stands in for the infinite wall distance of a grid without walls. */
#define FAR_FROM_WALLS 1e15

enum { MAX_MODEL_CELLS = 128, MAX_MODEL_PACKS = MAX_MODEL_CELLS / PACK };

/* Up to MAX_MODEL_CELLS cells of one row. */
typedef struct {
    const Flow *flow;
    int piece;
    Row cells;
    const double *slopes; /* as in Sweep.slopes */
    ptrdiff_t slope_pitch;
} ModelRow;

typedef struct {
    Pack per_density;
    Pack spreading;    /* |grad nu~|^2 */
    Pack compensation; /* makes the conservative form equal to the model's incompressible one */
    Pack jump;         /* of nu~ from cell to cell */
    SaDamping damping;
} SaTerms;

typedef struct {
    Pack strain_squared, gradients_dot;
    SstScales scales;
    Pack f1, stress_limit;
} SstTerms;

/* What the stages find for a pack of cells. */
typedef struct {
    Pack vorticity, gradient_squared;
    Pack eddy, molecular; /* kinematic viscosities */
    Pack length;          /* the RANS length, until a hybrid model replaces it */
    Pack c_des, psi;      /* of a hybrid model; their product is the LES length over the size */
    union {
        SaTerms sa;
        SstTerms sst;
    };
} ModelTerms;

typedef struct {
    double unknowns[MAX_TURBULENCE_EQUATIONS], diffusivity;
} ModelOnWall;

struct Model {
    int equations, closure_variables;
    Quantity unknowns[MAX_TURBULENCE_EQUATIONS];
    HybridConstants hybrid;
    /* Sets the free stream's values, and the least sizes. */
    void (*set_stream)(Flow *flow);
    /* Changes a cell of the initial field. */
    void (*start)(const Flow *flow, const Case *settings, int piece, Index cell);
    /* See flow_set_eddy_viscosity. */
    void (*set_eddy_viscosity)(const Flow *flow, int piece, Index cell, double kinematic,
                               double strain);
    /* `distance` is that of the first cell's centre. */
    ModelOnWall (*on_wall)(double viscosity, double density, double distance);
    /* Adds the eddy viscosity and conductivity to a row's molecular ones; sets its diffusivities.
     */
    void (*derive_row)(const Flow *flow, int piece, Index first);
    void (*assess)(const ModelRow *row, ModelTerms *terms);
    /* Writes what the properties need, if anything, to the closure. May be null. */
    void (*leave_closure)(const ModelRow *row, const ModelTerms *terms);
    void (*subtract_sources)(const Sweep *sweep, Row cells, const ModelTerms *terms);
};

extern const Model sa_model, sst_model;

/* Null for MODEL_NONE. */
const Model *model_of(ModelKind kind);

/* The terms of a part of a row, outside any sweep. */
void model_assess(const Flow *flow, int piece, Row cells, ModelTerms terms[MAX_MODEL_PACKS]);

/* The part of a row of `count` cells that begins at `first`. */
static inline Row model_part(Index first, int count)
{
    return (Row){first, count - first.i < MAX_MODEL_CELLS ? count - first.i : MAX_MODEL_CELLS};
}

INLINE Pack wall_distance_load(const double *distances)
{
    return pack_min_with(pack_load(distances), FAR_FROM_WALLS);
}

/* Of an equation's diffused variable, at the pack that begins `i` cells into the row. */
INLINE void model_gradient(const ModelRow *row, const IndexGradients *matrix, int equation, int i,
                           Pack gradient[3], Coupling coupling)
{
    Pack slopes[3] = {0};
    UNROLL
    for (int axis = 0; axis < coupling.dims; axis++)
        slopes[axis] =
            pack_load(row->slopes + slope_variable(equation, axis) * row->slope_pitch + i);
    gradient_from_slopes(matrix, slopes, gradient, coupling);
}

INLINE VelocityGradient model_velocity_gradient(const ModelRow *row, const IndexGradients *matrix,
                                                int i, Coupling coupling)
{
    VelocityGradient gradient = {0};
    UNROLL
    for (int d = 0; d < coupling.dims; d++)
        model_gradient(row, matrix, EQUATION_MOMENTUM + d, i, gradient.of[d], coupling);
    return gradient;
}

/* Adds an eddy viscosity to the properties of a pack of cells. `per_prandtl` has the inverse of the
 * turbulent Prandtl number in RANS, then in LES. */
INLINE void properties_add_eddies(double *cell, ptrdiff_t pitch, Pack eddy,
                                  const double per_prandtl[2], Pack les_share)
{
    double *viscosity = cell + STATE_VISCOSITY * pitch;
    double *conductivity = cell + STATE_CONDUCTIVITY * pitch;
    pack_store(viscosity, pack_load(viscosity) + eddy);
    pack_store(conductivity,
               pack_load(conductivity) +
                   eddy * (per_prandtl[0] + (per_prandtl[1] - per_prandtl[0]) * les_share));
}

#endif
