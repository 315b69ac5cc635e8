#include "burble/march/steady/graph.h"

#include <stdlib.h>

#include "burble/base/memory.h"

static int compare_names(const void *first, const void *second)
{
    const NodeName *a = first, *b = second;
    return a->rank != b->rank ? a->rank - b->rank : a->node - b->node;
}

/* Returns how many differ. */
static int sort_distinct(NodeName *names, int count)
{
    qsort(names, (size_t)count, sizeof(NodeName), compare_names);
    int kept = 0;
    for (int n = 0; n < count; n++)
        if (kept == 0 || compare_names(&names[kept - 1], &names[n]) != 0) names[kept++] = names[n];
    return kept;
}

/* Being neighbours is mutual, and both sides list nodes in rising order. So a rank knows what to
 * send without being asked. */
static void find_ghosts(Graph *graph, const GraphLink *links, int count)
{
    NodeName *sent = NEW(NodeName, count);
    graph->ghost_names = NEW(NodeName, count);
    int remote = 0;
    for (int n = 0; n < count; n++) {
        const GraphLink *link = &links[n];
        if (link->other.rank == comm_rank(graph->comm)) continue;
        graph->ghost_names[remote] = link->other;
        sent[remote++] = (NodeName){link->other.rank, link->node};
    }
    const int sent_count = sort_distinct(sent, remote);
    graph->ghosts = sort_distinct(graph->ghost_names, remote);
    graph->ghost_names =
        memory_resize(graph->ghost_names, (size_t)graph->ghosts + 1, sizeof(NodeName));

    ListChannel *channels = NULL;
    int channel_count = 0;
    for (int ghost = 0, n = 0; ghost < graph->ghosts;) {
        ListChannel channel = {graph->ghost_names[ghost].rank, .first_ghost = graph->nodes + ghost};
        for (; ghost < graph->ghosts && graph->ghost_names[ghost].rank == channel.rank; ghost++)
            channel.ghost_count++;
        for (; n < sent_count && sent[n].rank == channel.rank; n++)
            APPEND(channel.sent, channel.sent_count, sent[n].node);
        APPEND(channels, channel_count, channel);
    }
    graph->halo = list_halo_create(graph->comm, channels, channel_count);
    free(sent);
}

static int node_named(const Graph *graph, NodeName name)
{
    if (name.rank == comm_rank(graph->comm)) return name.node;
    const NodeName *found =
        bsearch(&name, graph->ghost_names, (size_t)graph->ghosts, sizeof(NodeName), compare_names);
    return graph->nodes + (int)(found - graph->ghost_names);
}

/* Counts, for each node, the links of which it is the lower end; then turns the counts into the
 * places where each node's links end in a list by node. */
static int *link_ends(const Graph *graph, const GraphLink *links, int count)
{
    int *ends = NEW(int, graph->nodes + 1);
    for (int n = 0; n < count; n++) {
        const int other = node_named(graph, links[n].other);
        ends[other < links[n].node ? other : links[n].node]++;
    }
    for (int node = 1; node <= graph->nodes; node++)
        ends[node] += ends[node - 1];
    return ends;
}

/* Finds or adds the edge. Nodes get their edges in order, so `lower`'s are the last in the list. */
static int edge_to(Graph *graph, int lower, int higher)
{
    for (int edge = graph->first_edge[lower]; edge < graph->edges; edge++)
        if (graph->higher[edge] == higher) return edge;
    graph->higher[graph->edges] = higher;
    return graph->edges++;
}

Graph graph_create(const Comm *comm, int nodes, const GraphLink *links, int count, EdgeUse *uses)
{
    Graph graph = {comm, nodes, .first_edge = NEW(int, nodes + 1), NEW(int, count),
                   NEW(double, count)};
    find_ghosts(&graph, links, count);
    int *starts = link_ends(&graph, links, count), *by_node = NEW(int, count);
    for (int n = count - 1; n >= 0; n--) {
        const int other = node_named(&graph, links[n].other);
        by_node[--starts[other < links[n].node ? other : links[n].node]] = n;
    }
    for (int node = 0; node < nodes; node++) {
        graph.first_edge[node] = graph.edges;
        for (int at = starts[node]; at < starts[node + 1]; at++) {
            const GraphLink *link = &links[by_node[at]];
            const int higher = link->node + node_named(&graph, link->other) - node;
            const int edge = higher == node ? -1 : edge_to(&graph, node, higher);
            uses[by_node[at]] = (EdgeUse){edge, link->node != node};
            if (edge >= 0) graph.area[edge] += link->area;
        }
    }
    graph.first_edge[nodes] = graph.edges;
    free(starts);
    free(by_node);
    return graph;
}

void graph_release(Graph *graph)
{
    free(graph->first_edge);
    free(graph->higher);
    free(graph->area);
    free(graph->ghost_names);
    list_halo_release(graph->halo);
}

/* A face is strong if it is at least this share of the node's largest. */
#define STRONG_SHARE 0.25
/* A later face must be this much larger to win, so that rounding does not break ties. */
#define TIE 1.000001

/* For each node, its largest face within the rank, and the neighbour there. */
typedef struct {
    double area;
    int node;
} Strongest;

static Strongest *strongest_neighbours(const Graph *graph)
{
    Strongest *strongest = NEW(Strongest, graph->nodes);
    for (int node = 0; node < graph->nodes; node++) {
        for (int edge = graph->first_edge[node]; edge < graph->first_edge[node + 1]; edge++) {
            const int other = graph->higher[edge];
            const double area = graph->area[edge];
            if (other >= graph->nodes) continue;
            if (area > TIE * strongest[node].area) strongest[node] = (Strongest){area, other};
            if (area > TIE * strongest[other].area) strongest[other] = (Strongest){area, node};
        }
    }
    return strongest;
}

/* Pairwise aggregation (Notay, ETNA 37, 2010). A node whose strong neighbours are all taken joins
 * the strongest. Returns the number of aggregates. */
static int match_pairs(const Graph *graph, int *aggregate)
{
    Strongest *strongest = strongest_neighbours(graph);
    int count = 0;
    for (int node = 0; node < graph->nodes; node++)
        aggregate[node] = -1;
    for (int node = 0; node < graph->nodes; node++) {
        if (aggregate[node] >= 0) continue;
        Strongest mate = {STRONG_SHARE * strongest[node].area, node};
        for (int edge = graph->first_edge[node]; edge < graph->first_edge[node + 1]; edge++) {
            const int other = graph->higher[edge];
            if (other < graph->nodes && aggregate[other] < 0 && graph->area[edge] > TIE * mate.area)
                mate = (Strongest){graph->area[edge], other};
        }
        if (mate.node == node && strongest[node].area > 0)
            aggregate[node] = aggregate[strongest[node].node];
        else
            aggregate[node] = aggregate[mate.node] = count++;
    }
    free(strongest);
    return count;
}

/* Collective. */
static Graph join_pairs(const Graph *fine, Coarsening *coarsening)
{
    int *aggregate = NEW(int, fine->nodes + fine->ghosts);
    const int nodes = match_pairs(fine, aggregate);
    list_halo_exchange(fine->halo, aggregate, sizeof(int));
    GraphLink *links = NEW(GraphLink, fine->edges);
    for (int node = 0; node < fine->nodes; node++) {
        for (int edge = fine->first_edge[node]; edge < fine->first_edge[node + 1]; edge++) {
            const int other = fine->higher[edge];
            const int rank = other < fine->nodes ? comm_rank(fine->comm)
                                                 : fine->ghost_names[other - fine->nodes].rank;
            links[edge] = (GraphLink){aggregate[node], {rank, aggregate[other]}, fine->area[edge]};
        }
    }
    *coarsening = (Coarsening){aggregate, NEW(EdgeUse, fine->edges)};
    const Graph coarse = graph_create(fine->comm, nodes, links, fine->edges, coarsening->uses);
    free(links);
    return coarse;
}

Graph graph_coarsen(const Graph *fine, Coarsening *coarsening)
{
    Coarsening second;
    Graph pairs = join_pairs(fine, coarsening);
    const Graph coarse = join_pairs(&pairs, &second);
    for (int node = 0; node < fine->nodes; node++)
        coarsening->aggregate[node] = second.aggregate[coarsening->aggregate[node]];
    for (EdgeUse *use = coarsening->uses; use < coarsening->uses + fine->edges; use++)
        if (use->edge >= 0)
            *use = (EdgeUse){second.uses[use->edge].edge,
                             use->is_reversed != second.uses[use->edge].is_reversed};
    coarsening_release(&second);
    graph_release(&pairs);
    return coarse;
}

void coarsening_release(Coarsening *coarsening)
{
    free(coarsening->aggregate);
    free(coarsening->uses);
}
