/* Which cells are neighbours, whatever block, periodic pair or rank lies between them. The nodes of
 * a coarser graph are aggregates of a finer one's. */
#ifndef BURBLE_MARCH_STEADY_GRAPH_H
#define BURBLE_MARCH_STEADY_GRAPH_H

#include <stdbool.h>

#include "burble/parallel/list_halo.h"

typedef struct {
    int rank, node;
} NodeName;

/* A face between one of this rank's nodes and any other. One within the rank is given once. */
typedef struct {
    int node;
    NodeName other;
    double area;
} GraphLink;

/* The edge that a link became a part of. */
typedef struct {
    int edge;         /* -1 if the link joins a node to itself */
    bool is_reversed; /* the link's own node is the edge's higher one */
} EdgeUse;

/* An edge is listed with its lower node. Other ranks' nodes are ghosts, numbered after this one's.
 */
typedef struct {
    const Comm *comm;
    int nodes, ghosts, edges;
    int *first_edge; /* for each node, and one more */
    int *higher;     /* for each edge */
    double *area;
    NodeName *ghost_names;
    ListHalo *halo;
} Graph;

/* Fills `uses`, which has an entry for each link. */
Graph graph_create(const Comm *comm, int nodes, const GraphLink *links, int count, EdgeUse *uses);
void graph_release(Graph *graph);

/* From a graph to a coarser one. */
typedef struct {
    int *aggregate; /* for each node */
    EdgeUse *uses;  /* for each edge */
} Coarsening;

/* Collective. Joins this rank's nodes in groups of about four, across their largest faces. So thin
 * cells are joined in their thin direction first, which is the one that couples them most. */
Graph graph_coarsen(const Graph *fine, Coarsening *coarsening);
void coarsening_release(Coarsening *coarsening);

#endif
