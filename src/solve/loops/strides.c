#include "solve/loops/strides.h"

#include "solve/logic/normal.h"
#include "solve/loops/cycles.h"
#include "solve/loops/repeat.h"

enum { MAX_STRIDES = 12, MAX_PAIRED = 4, ALLOWANCE = IA2_WORK_SECOND };

// The cycles that cannot repeat by themselves may do so in pairs, as when a flag flips.
static GArray *repeats_at(Ia2Net *net, Ia2StateId head)
{
    GArray *repeats = g_array_new(false, false, sizeof(Ia2Repeat));
    g_autoptr(GPtrArray) cycles = ia2_cycles(net, head, true);
    g_autoptr(GPtrArray) others = g_ptr_array_new();
    for (guint i = 0; i < cycles->len; i++) {
        Ia2Cycle *cycle = cycles->pdata[i];
        const guint known = repeats->len;
        ia2_find_repeats(net->reasoner, &cycle->round, repeats);
        if (repeats->len == known && others->len < MAX_PAIRED)
            g_ptr_array_add(others, &cycle->round);
    }
    for (guint i = 0; i < others->len; i++) {
        for (guint j = i; j < others->len; j++) {
            Ia2Transition pair;
            if (ia2_join_rounds(net->reasoner, others->pdata[i], others->pdata[j], &pair))
                ia2_find_repeats(net->reasoner, &pair, repeats);
        }
    }
    return repeats;
}

// The head tests for one stride after another, and only then goes on as it used to.
static bool add_strides(Ia2Net *net, Ia2StateId head)
{
    Ia2Reasoner *reasoner = net->reasoner;
    g_autoptr(GArray) repeats = repeats_at(net, head);
    Ia2StateId state = head;
    for (guint i = 0; i < MIN(repeats->len, MAX_STRIDES); i++) {
        const Ia2Repeat *repeat = &g_array_index(repeats, Ia2Repeat, i);
        const Ia2StateId otherwise = ia2_net_split(net, state);
        const Ia2Expr *unfit = ia2_normal(reasoner, ia2_not(reasoner->pool, repeat->guard));
        ia2_net_add(net, (Ia2Transition){.from = state, .to = otherwise, .guard = unfit});
        if (repeat->limit) {
            Ia2Transition stride = ia2_repeat_transition(reasoner, repeat, head, repeat->limit);
            stride.from = state;
            ia2_net_add(net, stride);
        }
        state = otherwise;
    }
    return repeats->len > 0;
}

Ia2Graph *ia2_with_strides(Ia2Reasoner *reasoner, const Ia2Graph *graph)
{
    g_autoptr(Ia2Net) net = ia2_net_new(reasoner, graph);
    const Ia2Work until = reasoner->work + ALLOWANCE;
    bool changed = false;
    for (guint i = 0; i < net->heads->len && reasoner->work < until; i++)
        changed |= add_strides(net, g_array_index(net->heads, Ia2StateId, i));
    return changed ? ia2_net_graph(net) : NULL;
}
