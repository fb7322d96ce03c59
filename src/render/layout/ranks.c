// The nodes are put in an order, every edge is taken to point forwards in it, and a node's rank is
// the length of the longest path to it. Folding changes the order.
#include "render/layout/ranks.h"

typedef struct {
    guint count;
    const Adjacency *adjacency;
    guint *order;
} Graph;

// Reverse post-order, in which only the edges that close a cycle point backwards.
static void order_by_search(Graph *graph)
{
    g_autofree guint *next = g_new0(guint, graph->count);
    g_autofree guint *stack = g_new(guint, graph->count);
    g_autofree bool *seen = g_new0(bool, graph->count);
    guint unplaced = graph->count;
    for (guint root = 0; root < graph->count; root++) {
        guint depth = 0;
        if (!seen[root])
            stack[depth++] = root;
        seen[root] = true;
        while (depth > 0) {
            guint node = stack[depth - 1];
            if (next[node] == degree_of(graph->adjacency, node)) {
                graph->order[--unplaced] = stack[--depth];
                continue;
            }
            guint to = touching(graph->adjacency, node, next[node]++)->to;
            if (!seen[to])
                stack[depth++] = to;
            seen[to] = true;
        }
    }
}

// Appends to `queue` the nodes marked `from` that `root` leads to, nearest first, and marks them
// `from + 1`. It follows edges backwards, and if `both_ways` forwards too. Returns how many.
static guint spread(const Graph *graph, guint root, bool both_ways, int *marks, int from,
                    guint *queue)
{
    guint length = 0;
    queue[length++] = root;
    marks[root]++;
    for (guint head = 0; head < length; head++) {
        for (guint i = 0; i < degree_of(graph->adjacency, queue[head]); i++) {
            const Edge *edge = touching(graph->adjacency, queue[head], i);
            guint other = other_end(edge, queue[head]);
            if (marks[other] == from && (both_ways || edge->from == other)) {
                marks[other]++;
                queue[length++] = other;
            }
        }
    }
    return length;
}

// Finds each strongly connected part, as Kosaraju does, and orders it by distance from its entry
// with the arrows ignored. Both halves of a cycle then lead away from the entry.
static void fold_cycles(Graph *graph)
{
    g_autofree guint *searched = g_memdup2(graph->order, graph->count * sizeof(guint));
    g_autofree int *marks = g_new0(int, graph->count);
    guint placed = 0;
    for (guint i = 0; i < graph->count; i++) {
        if (marks[searched[i]] != 0)
            continue;
        spread(graph, searched[i], false, marks, 0, graph->order + placed);
        placed += spread(graph, searched[i], true, marks, 1, graph->order + placed);
    }
}

static int *longest_paths(const Graph *graph)
{
    int *ranks = g_new0(int, graph->count);
    g_autofree bool *done = g_new0(bool, graph->count);
    for (guint i = 0; i < graph->count; i++) {
        guint node = graph->order[i];
        for (guint j = 0; j < degree_of(graph->adjacency, node); j++) {
            guint other = other_end(touching(graph->adjacency, node, j), node);
            if (done[other])
                ranks[node] = MAX(ranks[node], ranks[other] + 1);
        }
        done[node] = true;
    }
    // A node that nothing leads to, such as a stub for what was left out, moves up to its
    // successors.
    for (guint node = 0; node < graph->count; node++) {
        int nearest = G_MAXINT;
        for (guint j = 0; ranks[node] == 0 && j < degree_of(graph->adjacency, node); j++)
            nearest = MIN(nearest, ranks[other_end(touching(graph->adjacency, node, j), node)]);
        if (nearest > 1 && nearest < G_MAXINT)
            ranks[node] = nearest - 1;
    }
    return ranks;
}

int *ia2_ranks(const Diagram *diagram, bool folded)
{
    g_auto(Adjacency) adjacency = ia2_adjacency_of(diagram);
    g_autofree guint *order = g_new0(guint, adjacency.count);
    Graph graph = {adjacency.count, &adjacency, order};
    order_by_search(&graph);
    if (folded)
        fold_cycles(&graph);
    return longest_paths(&graph);
}
