/* A source: a term of the equations that is not a flux, and is not the model's own. */
#ifndef BURBLE_FLOW_SOURCE_SOURCE_H
#define BURBLE_FLOW_SOURCE_SOURCE_H

#include "burble/flow/state.h"

/* A finished row of the residual: each cell's net outflow. */
typedef struct {
    const Flow *flow;
    int piece;
    Index first;
    int count;
    Real *net; /* a row for each equation; whole packs may be read and written */
    ptrdiff_t pitch;
} SourceRow;

struct Source {
    bool (*is_in)(const Case *settings);
    PlugInHooks hooks;
    /* Subtracts the source, times each cell's volume. Null if it acts only between steps. */
    void (*subtract)(const void *own, const SourceRow *row);
    /* For a stiff source, and otherwise null: the rate at which it makes an unknown decay in a pack
     * of cells. That of EQUATION_MOMENTUM serves all the fluid's equations. */
    Pack (*diagonal)(const void *own, const Flow *flow, int piece, Index cell, int equation);
};

/* A source's state, or null if the flow does not have it. */
const void *source_state(const Flow *flow, const Source *source);

void sources_subtract(const SourceRow *row);
bool sources_are_stiff(const Flow *flow);
/* What the implicit operator adds to an equation's diagonal, per unit time: the sources' and the
 * model's. The latter is from the last residual that was asked for it. */
Pack sources_diagonal(const Flow *flow, int piece, Index cell, int equation);

#endif
