// How many plans are tried depends on the size of the diagram and never on the clock, so the choice
// is the same every time.
#include "render/layout/choose.h"

#include "ia2/base/worker.h"
#include "render/layout/dot.h"
#include "render/layout/polish.h"
#include "render/layout/ranks.h"
#include "render/layout/scene.h"

// A figure should also suit a screen, if it has no size to fit, and otherwise a page.
#define SCREEN ((Point){620, 400})
#define PAGE_HEIGHT 560.0
// Shrunk further than this, type is under 7 pt.
#define SMALLEST_SCALE 0.71

// The work allowed, in edges laid out by dot and in edges polished, counting each rank crossed.
enum { DOT_BUDGET = 1500, POLISH_BUDGET = 400 };

typedef struct {
    Layout *layout;
    double oddity;    // how far its plan is from the plainest
    double blemishes; // what polishing left
    double cost;
} Candidate;

typedef struct {
    Diagram *diagram;
    const Ia2FigureOptions *options;
    GVC_t *context;
    GArray *candidates;
    GHashTable *tried; // what dot was given, as GBytes
    guint unbroken_lines;
    guint work;
} Choice;

static double size_cost(const Choice *choice, const Layout *layout)
{
    const Ia2FigureOptions *options = choice->options;
    Point size = layout->size;
    double weight = sqrt(MAX(choice->diagram->edges->len, 12) / 12.0);
    if (options->width <= 0 && options->height <= 0) {
        double shrunk = MAX(MAX(size.x / SCREEN.x, size.y / SCREEN.y), 0.8);
        return weight * (150 * log(shrunk) + 0.03 * size.y / MAX(shrunk, 1));
    }
    double scale = ia2_layout_scale(layout, options);
    double height = size.y * scale;
    return weight * -130 * log(scale) + 0.15 * height + 0.3 * MAX(height - PAGE_HEIGHT, 0) +
           (scale < SMALLEST_SCALE ? CLASH / 2 * (1 + 20 * log(SMALLEST_SCALE / scale)) : 0);
}

// Long edges are hard to follow.
static double length_cost(const Choice *choice, const Layout *layout)
{
    double cost = 0;
    for (guint i = 0; i < choice->diagram->edges->len; i++) {
        const Edge *edge = edge_at(choice->diagram, i);
        double length = point_distance(centre_at(layout, edge->from), centre_at(layout, edge->to));
        cost += 0.04 * MAX(length - 130, 0);
    }
    return cost;
}

// Mirrors the layout so that it starts at the top left, or that a tree's first child comes first.
static void turn_upright(const Diagram *diagram, Layout *layout)
{
    double drift = 0;
    guint count = diagram->nodes->len;
    for (guint i = 0; i < count; i++) {
        Point from_first = point_minus(centre_at(layout, i), centre_at(layout, 0));
        double across = layout->plan.down ? from_first.x : from_first.y;
        drift += diagram->hierarchy ? across * (i - (count - 1) / 2.0) : across;
    }
    if (drift < 0)
        ia2_layout_move(layout, layout->plan.down ? (Point){-1, 1} : (Point){1, -1}, (Point){0, 0});
}

static guint work_of(const Diagram *diagram, const int *ranks)
{
    guint work = 0;
    for (guint i = 0; i < diagram->edges->len; i++)
        work += (guint)abs(ranks[edge_at(diagram, i)->to] - ranks[edge_at(diagram, i)->from]);
    return work;
}

// False if another plan came to the same thing.
static bool is_new(Choice *choice, Plan plan, const int *ranks, guint lines)
{
    const double rest[] = {plan.down, plan.spacing, lines};
    GByteArray *key = g_byte_array_new();
    g_byte_array_append(key, (const guint8 *)ranks,
                        choice->diagram->nodes->len * (guint)sizeof(int));
    g_byte_array_append(key, (const guint8 *)rest, sizeof rest);
    return g_hash_table_add(choice->tried, g_byte_array_free_to_bytes(key));
}

static void try_plan(Choice *choice, Plan plan)
{
    Diagram *diagram = choice->diagram;
    Ia2Flow flow = choice->options->flow;
    if (flow == (plan.down ? IA2_FLOW_RIGHT : IA2_FLOW_DOWN))
        return;
    guint lines = ia2_diagram_break(diagram, plan.line_width);
    g_autofree int *ranks = ia2_ranks(diagram, plan);
    guint work = work_of(diagram, ranks);
    bool affordable = choice->candidates->len == 0 || choice->work + work <= DOT_BUDGET;
    if (!affordable || !is_new(choice, plan, ranks, lines))
        return;
    choice->work += work;
    Candidate candidate = {.layout = ia2_dot_layout(choice->context, diagram, plan, ranks)};
    if (!candidate.layout)
        return;
    turn_upright(diagram, candidate.layout);
    ia2_frame(diagram, candidate.layout);
    candidate.oddity = 8 * plan.folded + 14 * (plan.columns > 0) +
                       (diagram->hierarchy ? 40 * !plan.down : 6 * plan.down) +
                       40.0 * (lines - choice->unbroken_lines) / MAX(diagram->edges->len, 12);
    candidate.cost = candidate.oddity + size_cost(choice, candidate.layout) +
                     length_cost(choice, candidate.layout);
    g_array_append_val(choice->candidates, candidate);
}

// Bends each layout so far that is too long into snakes that might suit.
static void try_snakes(Choice *choice)
{
    guint count = choice->candidates->len;
    for (guint i = 0; i < count; i++) {
        const Layout *layout = g_array_index(choice->candidates, Candidate, i).layout;
        Plan plan = layout->plan;
        Point size = layout->size;
        double width = choice->options->width > 0 ? choice->options->width : SCREEN.x;
        if (choice->options->width <= 0)
            width = MAX(width, sqrt(2.5 * size.x * size.y));
        if (plan.down || size.x <= width)
            continue;
        g_autofree int *ranks = ia2_ranks(choice->diagram, plan);
        int columns = 0;
        for (guint node = 0; node < choice->diagram->nodes->len; node++)
            columns = MAX(columns, ranks[node] + 1);
        for (int fewer = 0; fewer < 2; fewer++) {
            plan.columns = (guint)MAX(columns * width / size.x - fewer, 3);
            try_plan(choice, plan);
        }
    }
}

static int by_cost(const void *a, const void *b)
{
    double first = ((const Candidate *)a)->cost, second = ((const Candidate *)b)->cost;
    return (first > second) - (first < second);
}

// Polishes the most promising candidates from `first` on, and sorts all that are polished.
static void polish_best(Choice *choice, guint first)
{
    GArray *candidates = choice->candidates;
    guint affordable = MAX(POLISH_BUDGET / MAX(choice->diagram->edges->len, 40), 2);
    guint end = first;
    double best = INFINITY;
    for (; end < MIN(candidates->len, first + affordable); end++) {
        Candidate *candidate = &g_array_index(candidates, Candidate, end);
        if (candidate->cost > best)
            break;
        ia2_diagram_break(choice->diagram, candidate->layout->plan.line_width);
        double blemishes = ia2_polish(choice->diagram, candidate->layout);
        candidate->cost = blemishes + candidate->oddity + size_cost(choice, candidate->layout) +
                          length_cost(choice, candidate->layout);
        candidate->blemishes = blemishes;
        best = MIN(best, candidate->cost);
    }
    g_array_set_size(candidates, end);
    g_array_sort(candidates, by_cost);
}

static void search(Choice *choice)
{
    static const double LINE_WIDTHS[] = {170, 90, 40};
    const Ia2FigureOptions *options = choice->options;
    choice->unbroken_lines = ia2_diagram_break(choice->diagram, LINE_WIDTHS[0]);
    bool may_turn =
        !choice->diagram->hierarchy && (options->flow == IA2_FLOW_BEST || options->width > 0);
    for (size_t i = 0; i < G_N_ELEMENTS(LINE_WIDTHS); i++) {
        for (int variant = 0; variant < 4; variant++)
            try_plan(choice, (Plan){.down = variant & 1,
                                    .folded = variant < 2 && !choice->diagram->hierarchy,
                                    .line_width = LINE_WIDTHS[i],
                                    .spacing = 1});
        if (may_turn)
            try_snakes(choice);
    }
    g_array_sort(choice->candidates, by_cost);
    polish_best(choice, 0);

    // If labels still clash, the best plan is given more room.
    for (int round = 0; round < 2 && choice->candidates->len > 0; round++) {
        const Candidate *best = &g_array_index(choice->candidates, Candidate, 0);
        guint polished = choice->candidates->len;
        if (best->blemishes < CLASH || choice->diagram->edges->len > POLISH_BUDGET)
            break;
        Plan plan = best->layout->plan;
        plan.spacing = 1.5 + round;
        choice->work = 0;
        try_plan(choice, plan);
        polish_best(choice, polished);
    }
}

static void clear_candidate(void *candidate)
{
    ia2_layout_free(((Candidate *)candidate)->layout);
}

static GVariant *variant_of(const void *data, size_t bytes)
{
    return g_variant_new_fixed_array(G_VARIANT_TYPE_BYTE, data, bytes, 1);
}

// Sends the layout's parts as they lie in memory; none if dot failed.
static void choose_in_worker(Ia2Channel *channel, void *data)
{
    Choice *choice = data;
    g_autoptr(GArray) candidates = g_array_new(false, false, sizeof(Candidate));
    g_autoptr(GHashTable) tried =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    g_array_set_clear_func(candidates, clear_candidate);
    choice->candidates = candidates;
    choice->tried = tried;
    choice->context = ia2_graphviz_start();
    search(choice);

    GVariantBuilder parts = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aay"));
    if (candidates->len > 0) {
        const Layout *layout = g_array_index(candidates, Candidate, 0).layout;
        GArray *const arrays[] = {layout->centres, layout->routes, layout->points};
        g_variant_builder_add_value(&parts, variant_of(&layout->plan, sizeof layout->plan));
        g_variant_builder_add_value(&parts, variant_of(&layout->size, sizeof layout->size));
        for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++) {
            size_t bytes = (size_t)arrays[i]->len * g_array_get_element_size(arrays[i]);
            g_variant_builder_add_value(&parts, variant_of(arrays[i]->data, bytes));
        }
    }
    ia2_channel_send(channel, g_variant_builder_end(&parts));
}

static void read_part(GVariant *parts, size_t index, void *into)
{
    g_autoptr(GVariant) part = g_variant_get_child_value(parts, index);
    g_variant_store(part, into);
}

static void read_array(GVariant *parts, size_t index, GArray *into)
{
    g_autoptr(GVariant) part = g_variant_get_child_value(parts, index);
    g_array_append_vals(into, g_variant_get_data(part),
                        (guint)(g_variant_get_size(part) / g_array_get_element_size(into)));
}

Layout *ia2_choose_layout(Diagram *diagram, const Ia2FigureOptions *options,
                          const Ia2Deadline *deadline, Ia2Diag **error)
{
    Choice choice = {.diagram = diagram, .options = options};
    ia2_deadline_report(deadline, "laying out the picture");
    g_autoptr(GVariant) parts = ia2_worker_call(choose_in_worker, &choice, deadline, error);
    if (!parts)
        return NULL;
    if (g_variant_n_children(parts) == 0) {
        ia2_fail(error, "Graphviz could not lay out the picture");
        return NULL;
    }
    Layout *layout = ia2_layout_new((Plan){0});
    read_part(parts, 0, &layout->plan);
    read_part(parts, 1, &layout->size);
    read_array(parts, 2, layout->centres);
    read_array(parts, 3, layout->routes);
    read_array(parts, 4, layout->points);
    ia2_diagram_break(diagram, layout->plan.line_width);
    return layout;
}
