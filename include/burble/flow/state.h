/* The inside of a Flow, for the sweeps and the march. Vectors are in the solver's frame. */
#ifndef BURBLE_FLOW_STATE_H
#define BURBLE_FLOW_STATE_H

#include "burble/flow/flow.h"
#include "burble/mesh/face_moments.h"
#include "burble/physics/gas.h"
#include "burble/physics/low_mach.h"

/* An equation has the number of its primitive unknown. A flat grid skips the third velocity. */
enum {
    EQUATION_MASS,
    EQUATION_MOMENTUM,
    EQUATION_ENERGY = EQUATION_MOMENTUM + 3,
    EQUATION_TURBULENCE,
    MAX_TURBULENCE_EQUATIONS = 2,
    MAX_EQUATIONS = EQUATION_TURBULENCE + MAX_TURBULENCE_EQUATIONS
};

/* The variables of Flow.state. With a central flux, state_upwinding follows them. */
enum {
    STATE_DENSITY,
    STATE_VELOCITY,
    STATE_PRESSURE = STATE_VELOCITY + 3,
    STATE_ENTHALPY,     /* this and the rest are kept only in viscous flow */
    STATE_VISCOSITY,    /* molecular plus eddy */
    STATE_CONDUCTIVITY, /* likewise, over the specific heat */
    STATE_TURBULENCE    /* for each of the model's equations: the unknown, then its diffusivity */
};

/* The variables of Flow.closure, which a residual leaves for what follows it. */
enum {
    CLOSURE_LES_SHARE,       /* 1 - d~/d: blends the two turbulent Prandtl numbers */
    CLOSURE_SOURCE_DIAGONAL, /* of each turbulence equation's source, per unit mass */
    /* SST's properties need these two, which need gradients. So they lag by one residual. */
    CLOSURE_F1 = CLOSURE_SOURCE_DIAGONAL + 2,
    CLOSURE_STRESS_LIMIT,
    CLOSURE_OF_SST
};

typedef struct Motion Motion;
typedef struct Hybrid Hybrid;
typedef struct Trips Trips;

struct Flow {
    const Mesh *mesh;
    Gas gas;
    SchemeSettings scheme;
    LowMachScaling damping;
    TurbulenceSettings turbulence;
    const Model *model; /* null if laminar */
    Hybrid *hybrid;     /* null in RANS */
    Trips *trips;       /* null without any */
    int equations;
    double freestream[MAX_EQUATIONS];
    double min_sizes[MAX_TURBULENCE_EQUATIONS]; /* below which each is as good as zero */
    double reference_length;
    Motion *motion; /* null at rest */
    bool holds_mass_flow;
    double body_force; /* per unit volume, along the free stream */
    /* Each has one field for each piece; `closure` is null without a turbulence model. */
    Field *state, *closure, *gradient_metrics;
};

static inline int state_unknown(int equation)
{
    return equation < EQUATION_TURBULENCE ? equation
                                          : STATE_TURBULENCE + 2 * (equation - EQUATION_TURBULENCE);
}

/* Of a turbulence equation. */
static inline int state_diffusivity(int equation)
{
    return state_unknown(equation) + 1;
}

/* See physics/upwinding.h. It stays as it is during a step. */
static inline int state_upwinding(const Flow *flow)
{
    return state_unknown(flow->equations);
}

/* The variable whose gradient drives an equation's diffusion. */
static inline int state_diffused(int equation)
{
    return equation == EQUATION_ENERGY ? STATE_ENTHALPY : state_unknown(equation);
}

static inline bool equation_is_solved(int equation, int dims)
{
    return dims == 3 || equation != EQUATION_MOMENTUM + 2;
}

/* For a loop to MAX_EQUATIONS that is unrolled: only the test of the model is left to run. */
INLINE bool equation_is_among(int equation, int equations, int dims)
{
    return equation < EQUATION_TURBULENCE ? equation_is_solved(equation, dims)
                                          : equation < equations;
}

/* What an equation conserves, given the fluid's conserved variables and its primitive unknown. */
INLINE Pack conserved_of(const Conserved *fluid, Pack unknown, int equation)
{
    if (equation == EQUATION_MASS) return fluid->mass;
    return equation == EQUATION_ENERGY ? fluid->energy : fluid->mass * unknown;
}

static inline bool flow_is_viscous(const Flow *flow)
{
    return flow->gas.viscosity > 0;
}

#define MIN_POSITIVE 1e-20 /* the floor of k and of omega */

/* Whether the turbulence unknowns must stay above zero, as k and omega must. SA's need not. */
static inline bool flow_has_positive_unknowns(const Flow *flow)
{
    return flow->turbulence.model == MODEL_SST;
}

/* The equations whose diffusion is the viscous sweep's. See flow/residual/positive_diffusion.c. */
static inline int flow_viscous_equations(const Flow *flow)
{
    return flow_has_positive_unknowns(flow) ? EQUATION_TURBULENCE : flow->equations;
}

/* How many of the closure's variables a sub-iteration touches, counted from the first. */
static inline int closure_in_use(const Flow *flow)
{
    return flow->turbulence.model == MODEL_SST ? CLOSURE_OF_SST : 1;
}

static inline bool flow_is_central(const Flow *flow)
{
    return flow->scheme.central_order > 0;
}

static inline Vec3 flow_freestream_velocity(const Flow *flow)
{
    const double *velocity = flow->freestream + EQUATION_MOMENTUM;
    return vec3(velocity[0], velocity[1], velocity[2]);
}

/* Reads density, velocity and pressure from rows that lie `pitch` apart. */
INLINE Primitive primitive_load(const double *first, ptrdiff_t pitch, int dims)
{
    Primitive state = {.density = pack_load(first),
                       .pressure = pack_load(first + STATE_PRESSURE * pitch)};
    UNROLL
    for (int d = 0; d < dims; d++)
        state.velocity[d] = pack_load(first + (STATE_VELOCITY + d) * pitch);
    return state;
}

/* These two likewise take a row for each equation. */
INLINE Conserved conserved_load(const double *first, ptrdiff_t pitch, int dims)
{
    const Primitive rows = primitive_load(first, pitch, dims);
    return (Conserved){
        rows.density, {rows.velocity[0], rows.velocity[1], rows.velocity[2]}, rows.pressure};
}

INLINE void conserved_store(double *first, ptrdiff_t pitch, const Conserved *values, int dims)
{
    pack_store(first, values->mass);
    UNROLL
    for (int d = 0; d < dims; d++)
        pack_store(first + (EQUATION_MOMENTUM + d) * pitch, values->momentum[d]);
    pack_store(first + EQUATION_ENERGY * pitch, values->energy);
}

/* Adds the unknowns, and the state of every part. */
void flow_register_state(Flow *flow, SavedState *state);

/* Sets the direction of the free stream. */
void flow_set_stream(Flow *flow, const FlowSettings *settings);

/* An equation's unknown, as the user knows it. */
Quantity flow_quantity_of(const Flow *flow, int equation);

/* Brings one row's properties up to date with its unknowns. */
void flow_derive_row(const Flow *flow, int piece, Index first);
/* Collective. Fills all ghost cells, once every row's properties are up to date. */
void flow_fill_ghosts(const Flow *flow);
/* Collective. Finds what stays fixed during the next step, from the flow alone. It needs current
 * ghost cells, and they must be filled again before the next residual. */
void flow_end_step(const Flow *flow);
/* Collective. As flow_refresh, but it keeps the closure, which a checkpoint has supplied. */
void flow_resume(const Flow *flow);

#endif
