// The nodes are put in an order, every edge is taken to point forwards in it, and a node's rank is
// the length of the longest path to it. Folding changes the order; a snake then bends the ranks.
#include "render/layout/ranks.h"

typedef struct {
    const Diagram *diagram;
    guint count;
    GArray **touching; // for each node, the indices of its edges, both in and out
    guint *order;
} Graph;

static const Edge *touching(const Graph *graph, guint node, guint i)
{
    return edge_at(graph->diagram, g_array_index(graph->touching[node], guint, i));
}

static guint other_end(const Edge *edge, guint node)
{
    return edge->from == node ? edge->to : edge->from;
}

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
            if (next[node] == graph->touching[node]->len) {
                graph->order[--unplaced] = stack[--depth];
                continue;
            }
            guint to = touching(graph, node, next[node]++)->to;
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
        for (guint i = 0; i < graph->touching[queue[head]]->len; i++) {
            const Edge *edge = touching(graph, queue[head], i);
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
        for (guint j = 0; j < graph->touching[node]->len; j++) {
            guint other = other_end(touching(graph, node, j), node);
            if (done[other])
                ranks[node] = MAX(ranks[node], ranks[other] + 1);
        }
        done[node] = true;
    }
    // A node that nothing leads to, such as a stub for what was left out, moves up to its
    // successors.
    for (guint node = 0; node < graph->count; node++) {
        int nearest = G_MAXINT;
        for (guint j = 0; ranks[node] == 0 && j < graph->touching[node]->len; j++)
            nearest = MIN(nearest, ranks[other_end(touching(graph, node, j), node)]);
        if (nearest > 1 && nearest < G_MAXINT)
            ranks[node] = nearest - 1;
    }
    return ranks;
}

// Turns back between two ranks that only one edge joins, so that the rows do not tangle.
static void bend_into_snake(const Diagram *diagram, int *ranks, int columns)
{
    guint count = diagram->nodes->len;
    g_autofree int *passing = g_new0(int, count + 1); // the edges between rank r and rank r + 1
    for (guint i = 0; i < diagram->edges->len; i++) {
        int from = ranks[edge_at(diagram, i)->from], to = ranks[edge_at(diagram, i)->to];
        for (int rank = MIN(from, to); rank < MAX(from, to); rank++)
            passing[rank] += abs(from - to);
    }
    g_autofree int *column = g_new0(int, count + 1);
    int step = 1;
    for (guint rank = 0; rank < count; rank++) {
        guint next_turn = rank + 1;
        while (passing[next_turn] > 1)
            next_turn++;
        int reached = column[rank] + step * (int)(next_turn - rank);
        bool turn = passing[rank] == 1 && (reached < 0 || reached >= columns) && rank > 0 &&
                    column[rank] != column[rank - 1];
        column[rank + 1] = column[rank] + (turn ? 0 : step);
        step = turn ? -step : step;
    }
    for (guint node = 0; node < count; node++)
        ranks[node] = column[ranks[node]];
}

int *ia2_ranks(const Diagram *diagram, Plan plan)
{
    guint count = diagram->nodes->len;
    g_autofree guint *order = g_new0(guint, count);
    g_autoptr(GPtrArray) lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint i = 0; i < count; i++)
        g_ptr_array_add(lists, g_array_new(false, false, sizeof(guint)));
    Graph graph = {diagram, count, (GArray **)lists->pdata, order};
    for (guint i = 0; i < diagram->edges->len; i++) {
        const Edge *edge = edge_at(diagram, i);
        if (edge->from != edge->to) {
            g_array_append_val(graph.touching[edge->from], i);
            g_array_append_val(graph.touching[edge->to], i);
        }
    }

    order_by_search(&graph);
    if (plan.folded)
        fold_cycles(&graph);
    int *ranks = longest_paths(&graph);
    if (plan.columns)
        bend_into_snake(diagram, ranks, (int)plan.columns);
    return ranks;
}
