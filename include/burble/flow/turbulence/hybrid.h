/* DES, DDES and IDDES: all that they change is the length that the RANS model is handed. */
#ifndef BURBLE_FLOW_TURBULENCE_HYBRID_H
#define BURBLE_FLOW_TURBULENCE_HYBRID_H

#include "burble/flow/turbulence/around.h"
#include "burble/flow/turbulence/model.h"

/* The variables of Hybrid.cells. They depend on the grid alone, or are found once a step. */
enum {
    HYBRID_SIZE,
    HYBRID_FACTOR = 1, /* DDES: Deck and Renard's f_P over f_d, if they shield */
    HYBRID_F_B = 1,    /* IDDES: these two are its IddesLayer */
    HYBRID_EXCESS,
    HYBRID_WALL_SIZE /* IDDES: the greatest size that the wall allows */
};

/* The variables of Hybrid.around, which a cell needs of its neighbours. */
enum { AROUND_TILTING = AROUND_DISTANCE + 1, AROUND_VORTICITY, AROUND_VISCOSITY };

struct Hybrid {
    Field *cells;
    Field *around; /* with ghost cells; null if nothing is found once a step */
};

/* What these settings make of both. */
int hybrid_cell_variables(const TurbulenceSettings *settings);
int hybrid_around_variables(const TurbulenceSettings *settings);

/* Collective. Null for a RANS model. */
Hybrid *hybrid_create(const Flow *flow);
void hybrid_release(Hybrid *hybrid, const Mesh *mesh);
/* Collective. */
void hybrid_end_step(const Flow *flow);

/* Replaces the terms' lengths, and writes the closure's LES share. */
void hybrid_replace_lengths(const Flow *flow, int piece, Row cells, ModelTerms *terms);

/* Of a pack of cells whose length has not been replaced: see TurbulenceMode. In RANS and DES97,
 * the shield is the one that DDES would have. */
Pack hybrid_shield_at(const Flow *flow, int piece, Index cell, const ModelTerms *terms);
Mask hybrid_is_les_at(const Flow *flow, int piece, Index cell, const ModelTerms *terms);

/* flow/turbulence/hybrid_sizes.c: fills what depends on the grid alone. `around` needs its
 * distances. */
void hybrid_measure_cells(const Flow *flow, const Hybrid *hybrid, int piece);

#endif
