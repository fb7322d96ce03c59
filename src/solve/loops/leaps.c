#include "solve/loops/leaps.h"

#include "solve/loops/cycles.h"
#include "solve/loops/repeat.h"

enum { ALLOWANCE = IA2_WORK_SECOND / 2 };

struct Ia2Leaps {
    Ia2Graph *graph;
    GPtrArray *cycles;    // of arrays of Ia2Cycle, to keep them alive
    GHashTable *cycle_of; // by the register that holds a leap's count
};

static bool is_pretended(const Ia2Transition *t)
{
    return t->move.binds && !t->move.port;
}

// A new state, reached from `from` by a pretended move that binds `symbol`.
static Ia2StateId add_choice(Ia2Net *net, Ia2StateId from, const Ia2Expr *symbol)
{
    const Ia2StateId to = ia2_net_add_state(net, net->graph->goal);
    ia2_net_add(net, (Ia2Transition){
                         .from = from,
                         .to = to,
                         .guard = ia2_truth(net->reasoner->pool, true),
                         .move = {.kind = IA2_MOVE_VALUE, .binds = true, .value = symbol},
                     });
    return to;
}

static void add_leap(Ia2Leaps *leaps, Ia2Net *net, Ia2Cycle *cycle, const Ia2Repeat *repeat)
{
    Ia2Pool *pool = net->reasoner->pool;
    const Ia2Expr *count = ia2_unknown(pool, IA2_SORT_INT);
    g_hash_table_insert(leaps->cycle_of, (void *)count, cycle);
    Ia2Transition leap = ia2_repeat_transition(net->reasoner, repeat, cycle->round.to, count);
    for (guint i = 0; i < cycle->inputs->len; i++)
        leap.from = add_choice(net, leap.from, cycle->inputs->pdata[i]);
    leap.from = add_choice(net, leap.from, count);

    const Ia2Expr *const bounds[][2] = {
        {ia2_integer(pool, 1), count},
        {count, ia2_integer(pool, IA2_MAX_MOVES / cycle->moves)},
        {count, repeat->limit ? repeat->limit : count},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(bounds); i++)
        leap.guard = ia2_and(pool, leap.guard, ia2_operation(pool, IA2_EXPR_LE, bounds[i]));
    ia2_net_add(net, leap);
}

Ia2Leaps *ia2_leaps_new(Ia2Reasoner *reasoner, const Ia2Graph *graph)
{
    Ia2Leaps *leaps = g_new(Ia2Leaps, 1);
    *leaps = (Ia2Leaps){NULL, g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref),
                        g_hash_table_new(NULL, NULL)};
    g_autoptr(Ia2Net) net = ia2_net_new(reasoner, graph);
    const Ia2Work until = reasoner->work + ALLOWANCE;
    for (guint i = 0; i < net->heads->len && reasoner->work < until; i++) {
        GPtrArray *cycles = ia2_cycles(net, g_array_index(net->heads, Ia2StateId, i), false);
        g_ptr_array_add(leaps->cycles, cycles);
        for (guint j = 0; j < cycles->len; j++) {
            Ia2Cycle *cycle = cycles->pdata[j];
            g_autoptr(GArray) repeats = g_array_new(false, false, sizeof(Ia2Repeat));
            if (cycle->moves > 0)
                ia2_find_repeats(reasoner, &cycle->round, repeats);
            for (guint k = 0; k < repeats->len; k++)
                if (g_array_index(repeats, Ia2Repeat, k).growth_count > 0)
                    add_leap(leaps, net, cycle, &g_array_index(repeats, Ia2Repeat, k));
        }
    }
    if (g_hash_table_size(leaps->cycle_of) > 0)
        leaps->graph = ia2_net_graph(net);
    return leaps;
}

void ia2_leaps_free(Ia2Leaps *leaps)
{
    if (!leaps)
        return;
    ia2_graph_free(leaps->graph);
    g_ptr_array_unref(leaps->cycles);
    g_hash_table_unref(leaps->cycle_of);
    g_free(leaps);
}

const Ia2Graph *ia2_leaps_graph(const Ia2Leaps *leaps)
{
    return leaps->graph;
}

// `inputs` holds the value of each of the cycle's inputs.
static void append_rounds(Ia2Path *path, const Ia2Cycle *cycle, void *const *inputs, uint64_t count)
{
    for (uint64_t round = 0; round < count; round++) {
        g_ptr_array_extend(path->steps, cycle->steps, NULL, NULL);
        for (guint i = 0; i < cycle->inputs->len; i++)
            g_ptr_array_add(path->inputs, inputs[i]);
    }
}

Ia2Path *ia2_leaps_expand(const Ia2Leaps *leaps, const Ia2Path *path, uint32_t bound)
{
    g_autoptr(Ia2Path) whole = ia2_path_new();
    g_hash_table_unref(whole->start);
    whole->start = g_hash_table_ref(path->start);
    uint64_t moves = 0;
    for (guint i = 0, input = 0; i < path->steps->len; i++) {
        const Ia2Transition *t = path->steps->pdata[i];
        const Ia2Expr *value = t->move.binds ? path->inputs->pdata[input++] : NULL;
        const Ia2Cycle *cycle = value ? g_hash_table_lookup(leaps->cycle_of, t->move.value) : NULL;
        const uint64_t count = cycle ? mpz_get_ui(value->number) : 0;
        moves += cycle ? count * cycle->moves : ia2_moves_in(t) && !is_pretended(t);
        if (moves >= MIN(bound, IA2_MAX_MOVES))
            return NULL;
        if (cycle) {
            append_rounds(whole, cycle, path->inputs->pdata + input - 1 - cycle->inputs->len,
                          count);
            i++; // past the leap itself
        } else if (!is_pretended(t)) {
            g_ptr_array_add(whole->steps, (void *)t);
            if (value)
                g_ptr_array_add(whole->inputs, (void *)value);
        }
    }
    return g_steal_pointer(&whole);
}
