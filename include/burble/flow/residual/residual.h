/* The spatial residual: each cell's net outflow less its sources. */
#ifndef BURBLE_FLOW_RESIDUAL_RESIDUAL_H
#define BURBLE_FLOW_RESIDUAL_RESIDUAL_H

#include "burble/flow/state.h"

/* One row of cells: the residual is handed on while it is in cache, and never stored whole. */
typedef struct {
    int piece;
    Index first;
    const Real *values; /* a row for each equation */
    ptrdiff_t pitch;
} ResidualRow;

/* What a step that has failed falls back on. */
typedef enum {
    FALLBACK_NONE,
    FALLBACK_UPWIND,     /* no central flux */
    FALLBACK_FIRST_ORDER /* and no reconstruction */
} FallbackLevel;

typedef struct {
    FallbackLevel fallback_level;
    bool with_source_diagonal; /* leave the sources' diagonals in the flow's closure */
    void (*consume)(void *context, const ResidualRow *row);
    void *context;
    const Field *also_read; /* by the consumer, for each piece; may be null */
} ResidualRequest;

typedef struct Residual Residual;

Residual *residual_create(const Flow *flow);
void residual_release(Residual *residual);

/* Needs ghost cells that are current, or begun by flow_begin_ghosts, and leaves them current.
 * Returns the number of this rank's faces that needed one of the measures of physics/safeguard.h.
 */
int64_t residual_evaluate(Residual *residual, ResidualRequest request);

/* For a consumer: the flux toward rising index through a face of one of its row's cells. */
double residual_face_flux(const Residual *residual, int piece, int axis, Index face, int equation);

#endif
