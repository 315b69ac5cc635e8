/* How a grid's boundaries lie: to the free stream, to the span and to each other. */
#ifndef BURBLE_GRID_BOUNDARY_SURVEY_H
#define BURBLE_GRID_BOUNDARY_SURVEY_H

#include "burble/grid/grid.h"

/* Sets of kinds, as bits. */
#define KIND(name) (1U << BOUNDARY_##name)
#define CLOSED_KINDS (KIND(WALL) | KIND(SLIP) | KIND(SYMMETRY) | KIND(AXIS))
#define OUTLET_KINDS (KIND(OUTFLOW) | KIND(EXTRAPOLATE))
#define STREAM_KINDS (KIND(FARFIELD) | KIND(FREESTREAM))

/* The cosine below which the free stream enters a face squarely. */
#define SQUARE_ENTRY (-0.1)

typedef struct {
    double area;
    Vec3 outward;                            /* the sum of its faces' area vectors */
    double min_cosine, max_cosine;           /* between the stream and the outward normal */
    double min_span_cosine, max_span_cosine; /* without their signs */
    double min_share, max_share;             /* see RegionFace */
    bool is_span_end;                        /* a closed plane across the span */
    /* These are of a wall's or an opening's side: the patches of one condition that hang together.
     */
    unsigned neighbours; /* the kinds of the other sides that adjoin it, but for the span's ends */
    bool is_entered_squarely;
} PatchShape;

typedef struct {
    const Grid *grid;
    Vec3 stream;
    PatchShape *shapes; /* one for each patch */
    unsigned kinds;     /* that the grid has */
} Survey;

/* Every patch needs a condition. Release the survey even after a failure. */
Status survey_create(Survey *survey, const Grid *grid, const FlowSettings *flow, Error *error);
void survey_release(Survey *survey);

/* The stream enters it everywhere, and has no way round. */
static inline bool shape_is_duct_inlet(const PatchShape *shape)
{
    return shape->max_cosine < SQUARE_ENTRY && shape->neighbours & CLOSED_KINDS &&
           !(shape->neighbours & (OUTLET_KINDS | KIND(FARFIELD)));
}

static inline bool patch_is_among(const Patch *patch, unsigned kinds)
{
    return (kinds >> patch->kind & 1) != 0;
}

#endif
