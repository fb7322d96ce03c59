// A beam search for cells. The nodes are placed one at a time along the edges, each near its
// neighbour, and only the cheapest partial arrangements go on.
#include "render/layout/grid.h"

#include <string.h>

// What each blemish costs, on the scale of scene.h.
#define CROSSING 40.0
#define THROUGH_A_NODE 9.0
#define SLANT 5.0
#define EXTRA_STEP 4.0
#define CORNER 1.2
#define ROW 7.0
#define PER_POINT_WIDE 0.03
#define PER_POINT_TOO_WIDE 0.4

// The beam is as broad as this much work allows.
enum { WORK = 40000, NARROWEST_BEAM = 12, BROADEST_BEAM = 200, UNPLACED = -1 };

typedef struct {
    double cost; // of its edges
    float gaps[MOST_COLUMNS + 1];
    int top, bottom;
    Cell cells[]; // the column is UNPLACED for nodes still to come
} Partial;

// A partial arrangement with one more node.
typedef struct {
    const Partial *parent;
    Cell cell;
    double promise; // its cost, with a guess at what is to come
} Extension;

typedef struct {
    const Diagram *diagram;
    const Adjacency *adjacency;
    double width;
    size_t bytes;     // of a Partial
    guint node;       // being placed
    GArray *earlier;  // the nodes before it
    GArray *drawn;    // pointers to the edges between them
    GArray *joining;  // pointers to the edges from it to them, to itself, and back
    guint *open;      // for each node, how many of its edges lead to later nodes
    guint *distances; // from `node`, by way of later nodes; 0 if there is no such path
} Step;

static int turn(Cell a, Cell b, Cell c)
{
    int area = (b.column - a.column) * (c.row - a.row) - (b.row - a.row) * (c.column - a.column);
    return (area > 0) - (area < 0);
}

static bool same_cell(Cell a, Cell b)
{
    return a.column == b.column && a.row == b.row;
}

static int steps_between(Cell a, Cell b)
{
    return abs(a.column - b.column) + abs(a.row - b.row);
}

// Whether the line from `a` to `b` runs through `cell`, or grazes it.
static bool passes(Cell a, Cell b, Cell cell)
{
    int area =
        (b.column - a.column) * (cell.row - a.row) - (b.row - a.row) * (cell.column - a.column);
    int length = steps_between(a, b);
    return 4 * abs(area) < length && !same_cell(a, cell) && !same_cell(b, cell) &&
           steps_between(a, cell) + steps_between(cell, b) == length;
}

// Reading goes to the right and then down, the more so along the edge that first reaches a node.
static double direction_cost(Cell from, Cell to, bool first)
{
    int across = to.column - from.column, down = to.row - from.row;
    int length = abs(across) + abs(down);
    double cost = across && down ? SLANT + EXTRA_STEP * (length - 2) + 2 * (length > 2)
                                 : EXTRA_STEP * MAX(length - 1, 0);
    return cost + (first ? 0.7 * (across < 0) + 0.3 * (down > 0) + 1.0 * (down < 0) : 0);
}

static double edge_cost(const Step *step, const Cell *cells, const Edge *edge, bool first)
{
    Cell from = cells[edge->from], to = cells[edge->to];
    double cost = direction_cost(from, to, first);
    if (first && node_at(step->diagram, edge->from)->start && (to.row != from.row))
        cost += 2 * SLANT;
    for (guint i = 0; steps_between(from, to) > 1 && i < step->earlier->len; i++)
        cost +=
            passes(from, to, cells[g_array_index(step->earlier, guint, i)]) ? THROUGH_A_NODE : 0;
    for (guint i = 0; i < step->drawn->len; i++) {
        const Edge *other = g_array_index(step->drawn, const Edge *, i);
        Cell a = cells[other->from], b = cells[other->to];
        if (other->to == edge->from && other->from != edge->to)
            cost += turn(a, from, to) ? CORNER : 0;
        else if (turn(from, to, a) * turn(from, to, b) < 0 && turn(a, b, from) * turn(a, b, to) < 0)
            cost += CROSSING;
    }
    return cost;
}

// Puts the step's node in `cell`.
static void extend(const Step *step, Partial *partial, Cell cell)
{
    partial->cells[step->node] = cell;
    partial->top = MIN(partial->top, cell.row);
    partial->bottom = MAX(partial->bottom, cell.row);
    for (guint i = 0; i < step->drawn->len; i++) {
        const Edge *edge = g_array_index(step->drawn, const Edge *, i);
        Cell from = partial->cells[edge->from], to = partial->cells[edge->to];
        if (steps_between(from, to) > 1 && passes(from, to, cell))
            partial->cost += 2 * THROUGH_A_NODE;
    }
    for (guint i = 0; i < step->joining->len; i++) {
        const Edge *edge = g_array_index(step->joining, const Edge *, i);
        partial->cost += edge_cost(step, partial->cells, edge, i == 0 && edge->to == step->node);
        ia2_widen_gaps(partial->gaps, step->diagram, edge, partial->cells[edge->from],
                       partial->cells[edge->to]);
    }
}

// A cycle that has strayed too far to close, or a node that is hemmed in, will cost later.
static double foreseen_cost(const Step *step, const Cell *cells)
{
    double cost = 0;
    for (guint i = 0; i <= step->earlier->len; i++) {
        guint node = i < step->earlier->len ? g_array_index(step->earlier, guint, i) : step->node;
        if (step->open[node] == 0)
            continue;
        int excess = steps_between(cells[node], cells[step->node]) - (int)step->distances[node];
        cost += step->distances[node] && excess > 0 ? EXTRA_STEP * excess : 0;
        int wanted = (int)step->open[node] + (cells[node].column == 0);
        for (guint j = 0; j < step->diagram->nodes->len; j++)
            wanted += cells[j].column != UNPLACED && steps_between(cells[node], cells[j]) == 1;
        cost += SLANT * MAX(wanted - 4, 0);
    }
    return cost;
}

static double promise_of(const Step *step, const Partial *partial)
{
    double width = 2 * START_ARROW;
    for (size_t i = 0; i < G_N_ELEMENTS(partial->gaps); i++)
        width += partial->gaps[i];
    return partial->cost + foreseen_cost(step, partial->cells) +
           ROW * (partial->bottom - partial->top) + PER_POINT_WIDE * width +
           PER_POINT_TOO_WIDE * MAX(width - step->width, 0);
}

static bool is_free(const Step *step, const Partial *partial, Cell cell)
{
    for (guint i = 0; i < step->earlier->len; i++)
        if (same_cell(cell, partial->cells[g_array_index(step->earlier, guint, i)]))
            return false;
    return cell.column >= 0 && cell.column < MOST_COLUMNS;
}

static void add_extensions(const Step *step, const Partial *parent, GArray *extensions)
{
    static const Cell NEARBY[] = {{1, 0},  {0, 1},   {0, -1}, {-1, 0}, {1, 1},  {1, -1},
                                  {-1, 1}, {-1, -1}, {2, 0},  {0, 2},  {0, -2}, {-2, 0}};
    g_autofree Partial *trial = g_malloc(step->bytes);
    const Edge *way = step->joining->len ? g_array_index(step->joining, const Edge *, 0) : NULL;
    guint before = extensions->len;
    // A node that is joined to nothing so far, or finds no room, starts a new row.
    for (size_t i = 0; i <= G_N_ELEMENTS(NEARBY); i++) {
        Cell cell = {0, (int16_t)(parent->bottom + (step->earlier->len > 0))};
        if (i < G_N_ELEMENTS(NEARBY) && way && way->from != way->to) {
            Cell near = parent->cells[other_end(way, step->node)];
            cell = (Cell){(int16_t)(near.column + NEARBY[i].column),
                          (int16_t)(near.row + NEARBY[i].row)};
        } else if (extensions->len > before) {
            break;
        }
        if (!is_free(step, parent, cell))
            continue;
        memcpy(trial, parent, step->bytes);
        extend(step, trial, cell);
        g_array_append_vals(extensions, &(Extension){parent, cell, promise_of(step, trial)}, 1);
    }
}

static int by_promise(const void *a, const void *b)
{
    double first = ((const Extension *)a)->promise, second = ((const Extension *)b)->promise;
    return (first > second) - (first < second);
}

static GPtrArray *next_beam(const Step *step, const GPtrArray *beam, guint breadth)
{
    g_autoptr(GArray) extensions = g_array_new(false, false, sizeof(Extension));
    for (guint i = 0; i < beam->len; i++)
        add_extensions(step, beam->pdata[i], extensions);
    g_array_sort(extensions, by_promise);
    GPtrArray *next = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < MIN(extensions->len, breadth); i++) {
        const Extension *extension = &g_array_index(extensions, Extension, i);
        Partial *partial = g_memdup2(extension->parent, step->bytes);
        extend(step, partial, extension->cell);
        g_ptr_array_add(next, partial);
    }
    return next;
}

static void find_distances(Step *step, const Cell *cells)
{
    guint count = step->diagram->nodes->len, length = 0;
    g_autofree guint *queue = g_new(guint, count);
    memset(step->distances, 0, count * sizeof(guint));
    queue[length++] = step->node;
    for (guint head = 0; head < length; head++) {
        const GPtrArray *edges = step->adjacency->edges[queue[head]];
        for (guint i = 0; i < edges->len; i++) {
            guint other = other_end(edges->pdata[i], queue[head]);
            bool placed = cells[other].column != UNPLACED;
            if (other == step->node || step->distances[other] || (placed && head == 0))
                continue;
            step->distances[other] = step->distances[queue[head]] + 1;
            if (!placed)
                queue[length++] = other;
        }
    }
}

// Moves on to `node`. `cells` shows which nodes are placed.
static void begin_step(Step *step, guint node, const Cell *cells)
{
    step->node = node;
    const GPtrArray *edges = step->adjacency->edges[node];
    for (guint i = 0; i < edges->len; i++) {
        const Edge *edge = edges->pdata[i];
        guint other = other_end(edge, node);
        if (other == node) {
            g_array_append_val(step->joining, edge);
        } else if (cells[other].column == UNPLACED) {
            step->open[node]++;
        } else {
            step->open[other]--;
            g_array_insert_val(step->joining, edge->to == node ? 0 : step->joining->len, edge);
        }
    }
    find_distances(step, cells);
}

static void end_step(Step *step)
{
    g_array_append_val(step->earlier, step->node);
    g_array_append_vals(step->drawn, step->joining->data, step->joining->len);
    g_array_set_size(step->joining, 0);
}

static void visit(const Adjacency *adjacency, guint node, bool *seen, GArray *order)
{
    if (seen[node])
        return;
    seen[node] = true;
    g_array_append_val(order, node);
    for (guint i = 0; i < adjacency->edges[node]->len; i++)
        visit(adjacency, ((const Edge *)adjacency->edges[node]->pdata[i])->to, seen, order);
}

// Depth first, and against the arrows only when they lead nowhere new.
static GArray *placing_order(const Adjacency *adjacency)
{
    GArray *order = g_array_new(false, false, sizeof(guint));
    g_autofree bool *seen = g_new0(bool, adjacency->count);
    for (guint root = 0, done = 0; root < adjacency->count; root++) {
        visit(adjacency, root, seen, order);
        for (; done < order->len; done++) {
            const GPtrArray *edges = adjacency->edges[g_array_index(order, guint, done)];
            for (guint i = 0; i < edges->len; i++)
                visit(adjacency, ((const Edge *)edges->pdata[i])->from, seen, order);
        }
    }
    return order;
}

static void clear_arrangement(void *arrangement)
{
    g_free(((Arrangement *)arrangement)->cells);
}

GArray *ia2_arrange(const Diagram *diagram, double width, guint count)
{
    guint nodes = diagram->nodes->len;
    g_auto(Adjacency) adjacency = ia2_adjacency_of(diagram);
    g_autoptr(GArray) order = placing_order(&adjacency);
    g_autoptr(GArray) earlier = g_array_new(false, false, sizeof(guint));
    g_autoptr(GArray) drawn = g_array_new(false, false, sizeof(Edge *));
    g_autoptr(GArray) joining = g_array_new(false, false, sizeof(Edge *));
    g_autofree guint *open = g_new0(guint, nodes);
    g_autofree guint *distances = g_new0(guint, nodes);
    Step step = {diagram, &adjacency, width, sizeof(Partial) + nodes * sizeof(Cell),
                 0,       earlier,    drawn, joining,
                 open,    distances};

    g_autoptr(GPtrArray) beam = g_ptr_array_new_with_free_func(g_free);
    Partial *empty = g_malloc0(step.bytes);
    for (guint i = 0; i < nodes; i++)
        empty->cells[i].column = UNPLACED;
    g_ptr_array_add(beam, empty);
    guint breadth = CLAMP(WORK / (nodes * nodes), NARROWEST_BEAM, BROADEST_BEAM);
    for (guint i = 0; i < nodes; i++) {
        g_autoptr(GPtrArray) last = beam;
        begin_step(&step, g_array_index(order, guint, i), ((Partial *)last->pdata[0])->cells);
        beam = next_beam(&step, last, breadth);
        end_step(&step);
    }

    GArray *best = g_array_new(false, false, sizeof(Arrangement));
    g_array_set_clear_func(best, clear_arrangement);
    for (guint i = 0; i < MIN(beam->len, count); i++) {
        const Partial *whole = beam->pdata[i];
        Arrangement arrangement = {g_memdup2(whole->cells, nodes * sizeof(Cell)), whole->cost};
        g_array_append_val(best, arrangement);
    }
    return best;
}
