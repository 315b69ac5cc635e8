/* This rank's faces as lists, whatever block they are in, and the graph that they make. */
#ifndef BURBLE_MARCH_STEADY_FACE_LISTS_H
#define BURBLE_MARCH_STEADY_FACE_LISTS_H

#include "burble/march/implicit/linearisation.h"
#include "burble/march/steady/graph.h"

/* A face, seen from a cell of this rank. */
typedef struct {
    const Real *cell;            /* in the state */
    const Real *smearing;        /* of that cell; may be null */
    int piece, node, other_node; /* the last is -1 unless it is this rank's */
    Face face;
    bool counts_for_step;
    const BoundaryColumn *boundary; /* null between cells */
    EdgeUse use;
} CellFace;

typedef struct {
    CellFace *list;
    int count;
    LinearFace *geometry; /* for each LANES of the list; normals point toward rising index */
} CellFaces;

typedef struct {
    const Flow *flow;
    CellFaces inner, outer; /* between cells, and on boundaries */
} FaceLists;

/* Collective. The graph's nodes are this rank's cells, in the order of memory. */
FaceLists face_lists_create(const Flow *flow, Graph *graph);
void face_lists_release(FaceLists *self);

#endif
