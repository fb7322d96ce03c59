// A* over configurations: a state, the values of its registers over the inputs so far, and what is
// known of those inputs. Whatever no longer bears on a register is forgotten, so paths that differ
// only in their past come to the same configuration, and only the first goes on.
#include "solve/logic/facts.h"
#include "solve/search/frontier.h"
#include "solve/search/method.h"

#include <string.h>

// Past these, a configuration is left to the other methods.
enum { MAX_VALUE_SIZE = 600, MAX_FACTS = 400 };
enum { MAX_BYTES = 400 << 20, OVERHEAD_BYTES = 96 };

typedef struct Config Config;
struct Config {
    Ia2Progress progress;
    const Config *parent;
    const Ia2Transition *step; // from the parent
    Ia2Fact *facts;            // tidy
    uint32_t fact_count, value_count, hash;
    bool unchecked; // the facts may contradict each other
    bool outdone;   // another path came here in fewer moves
    const Ia2Expr *values[];
};

typedef struct {
    Ia2Method method;
    Ia2Reasoner *reasoner;
    const Ia2Graph *graph;
    Ia2Frontier *frontier;
    GHashTable *seen;
    GPtrArray *configs;
    GPtrArray *inputs[2]; // integer and boolean symbols, each reused once it is forgotten
    uint32_t lost;        // the least estimate of a configuration that was given up
    size_t bytes;
    // The configuration being made.
    GPtrArray *values;
    GArray *facts;
} Forking;

static guint hash_config(const void *config)
{
    return ((const Config *)config)->hash;
}

static gboolean equal_configs(const void *left, const void *right)
{
    const Config *a = left;
    const Config *b = right;
    if (a->progress.state != b->progress.state || a->fact_count != b->fact_count ||
        memcmp(a->values, b->values, a->value_count * sizeof *a->values) != 0)
        return false;
    for (uint32_t i = 0; i < a->fact_count; i++)
        if (a->facts[i].term != b->facts[i].term || a->facts[i].limit != b->facts[i].limit ||
            a->facts[i].relation != b->facts[i].relation)
            return false;
    return true;
}

static uint32_t mix(uint32_t hash, const Ia2Expr *expr)
{
    return (hash ^ expr->id) * 0x9E3779B1U + (hash >> 13);
}

// The configuration being made, or NULL if it is too large.
static Config *config_new(Forking *forking, Ia2Progress progress)
{
    const guint values = forking->values->len;
    const guint facts = forking->facts->len;
    Config *config =
        g_malloc(sizeof *config + values * sizeof *config->values + facts * sizeof(Ia2Fact));
    *config = (Config){.progress = progress,
                       .facts = (Ia2Fact *)(config->values + values),
                       .fact_count = facts,
                       .value_count = values,
                       .hash = progress.state * 0x85EBCA6BU};
    bool fits = facts <= MAX_FACTS;
    for (guint i = 0; i < values; i++) {
        const Ia2Expr *value = config->values[i] = forking->values->pdata[i];
        const size_t limbs = value->kind == IA2_EXPR_NUMBER ? mpz_size(value->number) : 0;
        fits &= value->size <= MAX_VALUE_SIZE && !ia2_is_hopeless(value);
        forking->bytes += (1 + limbs) * sizeof(mp_limb_t);
        forking->reasoner->work += limbs / 16;
        config->hash = mix(config->hash, value);
    }
    for (guint i = 0; i < facts; i++) {
        config->facts[i] = *ia2_fact_at(forking->facts, i);
        config->hash = mix(mix(config->hash, config->facts[i].term), config->facts[i].limit);
    }
    if (!fits)
        g_clear_pointer(&config, g_free);
    return config;
}

static void enqueue(Forking *forking, const Config *parent, const Ia2Transition *step,
                    Ia2Progress progress, bool unchecked)
{
    Config *config = config_new(forking, progress);
    if (!config) {
        forking->lost = MIN(forking->lost, progress.estimate);
        return;
    }
    // Each path to the goal gets its chance, since Z3 may fail on the first.
    Config *earlier =
        progress.state == forking->graph->goal ? NULL : g_hash_table_lookup(forking->seen, config);
    if (earlier && earlier->progress.moves <= progress.moves) {
        g_free(config);
        return;
    }
    if (earlier)
        earlier->outdone = true;
    config->parent = parent;
    config->step = step;
    config->unchecked = unchecked;
    forking->bytes += sizeof *config + config->fact_count * sizeof(Ia2Fact) + OVERHEAD_BYTES;
    g_ptr_array_add(forking->configs, config);
    g_hash_table_add(forking->seen, config);
    ia2_frontier_push(forking->frontier, &config->progress);
}

static const Ia2Expr *unused_input(Forking *forking, const Config *config, Ia2Sort sort)
{
    g_autoptr(GHashTable) used = g_hash_table_new(NULL, NULL);
    for (uint32_t i = 0; i < config->value_count; i++)
        ia2_expr_visit_symbols(config->values[i], ia2_collect_symbol, used);
    for (uint32_t i = 0; i < config->fact_count; i++)
        ia2_expr_visit_symbols(config->facts[i].term, ia2_collect_symbol, used);
    GPtrArray *inputs = forking->inputs[sort == IA2_SORT_BOOL];
    for (guint i = 0;; i++) {
        if (i == inputs->len)
            g_ptr_array_add(inputs, (void *)ia2_unknown(forking->reasoner->pool, sort));
        if (!g_hash_table_contains(used, inputs->pdata[i]))
            return inputs->pdata[i];
    }
}

static const Ia2Expr *fixed_value(const Ia2Expr *symbol, void *data)
{
    const GArray *facts = data;
    for (guint i = 0; i < facts->len; i++) {
        const Ia2Fact *fact = ia2_fact_at(facts, i);
        if (fact->term == symbol && fact->relation == IA2_EXPR_EQ)
            return fact->limit;
    }
    return NULL;
}

// Puts in the registers the values that the facts fix, and forgets what it can.
static void simplify(Forking *forking)
{
    g_autoptr(GHashTable) kept = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < forking->values->len; i++) {
        const Ia2Expr *value = forking->values->pdata[i];
        if (value->size > MAX_VALUE_SIZE)
            return;
        value = ia2_normal_after(forking->reasoner, value, fixed_value, forking->facts);
        forking->reasoner->work += value->size / 8;
        ia2_expr_visit_symbols(value, ia2_collect_symbol, kept);
        forking->values->pdata[i] = (void *)value;
    }
    forking->reasoner->work += 1 + forking->facts->len / 2;
    ia2_facts_eliminate(forking->facts, kept);
    if (forking->facts->len > 0)
        ia2_facts_forget(forking->reasoner, forking->facts, kept);
}

static void follow(Forking *forking, const Config *config, const Ia2Transition *t, uint32_t bound)
{
    Ia2Reasoner *reasoner = forking->reasoner;
    const Ia2Progress progress = ia2_progress_after(forking->graph, &config->progress, t);
    if (progress.estimate >= bound)
        return;
    const Ia2Valuation before = ia2_valuation(forking->graph, t->from, config->values);
    const Ia2Expr *guard = ia2_value_in(reasoner, &before, t->guard);
    if (ia2_is_false(guard))
        return;
    g_array_set_size(forking->facts, 0);
    g_array_append_vals(forking->facts, config->facts, config->fact_count);
    const bool narrows = !ia2_is_true(guard);
    if (narrows) {
        ia2_facts_add(reasoner->pool, forking->facts, guard);
        if (!ia2_facts_tidy(reasoner, forking->facts))
            return;
    }
    const Ia2Expr *input =
        t->move.binds ? unused_input(forking, config, t->move.value->sort) : NULL;
    ia2_values_after(reasoner, forking->graph, &before, t, input, forking->values);
    if (forking->facts->len > 0)
        simplify(forking);
    reasoner->work++;
    enqueue(forking, config, t, progress, narrows);
}

// If Z3 cannot tell, the path goes on: it is solved as a whole before it counts.
static bool is_impossible(Forking *forking, const Config *config)
{
    if (!config->unchecked || config->fact_count == 0)
        return false;
    g_array_set_size(forking->facts, 0);
    g_array_append_vals(forking->facts, config->facts, config->fact_count);
    return ia2_facts_decide(forking->reasoner, forking->facts) == IA2_UNSAT;
}

static Ia2Path *path_to(Forking *forking, const Config *goal)
{
    g_autoptr(Ia2Path) path = ia2_path_new();
    for (const Config *config = goal; config->parent; config = config->parent)
        g_ptr_array_add(path->steps, (void *)config->step);
    ia2_path_reverse(path);
    const Ia2Satisfiability answer =
        ia2_path_solve(forking->reasoner, forking->graph, path, IA2_PATH_EFFORT);
    if (answer == IA2_UNDECIDED)
        forking->lost = MIN(forking->lost, goal->progress.estimate);
    return answer == IA2_SAT ? g_steal_pointer(&path) : NULL;
}

static Ia2Path *step(Ia2Method *method, uint32_t bound)
{
    Forking *forking = (Forking *)method;
    const Ia2Work start = forking->reasoner->work++;
    const Config *config = (const Config *)ia2_frontier_pop(forking->frontier, bound);
    method->finished = !config || forking->bytes > MAX_BYTES;
    Ia2Path *path = NULL;
    if (config && !config->outdone && !is_impossible(forking, config)) {
        if (config->progress.state == forking->graph->goal)
            path = path_to(forking, config);
        IA2_EACH_TRANSITION (t, forking->graph->automaton, config->progress.state)
            follow(forking, config, t, bound);
    }
    ia2_frontier_charge(forking->frontier, forking->reasoner->work - start);
    return path;
}

static uint32_t floor_of(const Ia2Method *method)
{
    const Forking *forking = (const Forking *)method;
    const uint32_t waiting = ia2_frontier_floor(forking->frontier);
    return MIN(waiting, forking->lost);
}

static void free_forking(Ia2Method *method)
{
    Forking *forking = (Forking *)method;
    ia2_frontier_free(forking->frontier);
    g_hash_table_unref(forking->seen);
    g_ptr_array_unref(forking->configs);
    g_ptr_array_unref(forking->inputs[0]);
    g_ptr_array_unref(forking->inputs[1]);
    g_ptr_array_unref(forking->values);
    g_array_unref(forking->facts);
    g_free(forking);
}

Ia2Method *ia2_forking_new(Ia2Reasoner *reasoner, const Ia2Graph *graph)
{
    Forking *forking = g_new(Forking, 1);
    *forking = (Forking){
        .method = {.step = step, .floor = floor_of, .free = free_forking},
        .reasoner = reasoner,
        .graph = graph,
        .frontier = ia2_frontier_new(IA2_FOREMOST_FIRST),
        .seen = g_hash_table_new(hash_config, equal_configs),
        .configs = g_ptr_array_new_with_free_func(g_free),
        .inputs = {g_ptr_array_new(), g_ptr_array_new()},
        .lost = IA2_NEVER,
        .values = g_ptr_array_new(),
        .facts = ia2_facts_new(),
    };
    const Ia2Valuation start = ia2_valuation(graph, IA2_START_STATE, NULL);
    for (size_t i = 0; i < start.count; i++)
        g_ptr_array_add(forking->values, (void *)start.registers[i]);
    ia2_facts_add(reasoner->pool, forking->facts, ia2_lengths_are_positive(graph));
    ia2_facts_tidy(reasoner, forking->facts);
    enqueue(forking, NULL, NULL, ia2_progress_at_start(graph), false);
    return &forking->method;
}
