#include "ia2/model/order.h"

typedef struct {
    Ia2StateId state;
    uint32_t end; // of the transitions still to be followed
} Visit;

void ia2_append_postorder(const Ia2Automaton *automaton, Ia2StateId root, const bool *stops,
                          bool *seen, GArray *order)
{
    g_autoptr(GArray) stack = g_array_new(false, false, sizeof(Visit));
    g_array_append_vals(stack, &(Visit){root, automaton->first[root + 1]}, 1);
    seen[root] = true;
    while (stack->len > 0) {
        Visit *top = &g_array_index(stack, Visit, stack->len - 1);
        if (top->end == automaton->first[top->state]) {
            g_array_append_val(order, top->state);
            g_array_set_size(stack, stack->len - 1);
            continue;
        }
        const Ia2StateId to = automaton->transitions[--top->end].to;
        if (!seen[to] && !(stops && stops[to])) {
            seen[to] = true;
            g_array_append_vals(stack, &(Visit){to, automaton->first[to + 1]}, 1);
        }
    }
}

GArray *ia2_reverse_postorder(const Ia2Automaton *automaton)
{
    g_autofree bool *seen = g_new0(bool, automaton->state_count);
    GArray *order = g_array_new(false, false, sizeof(Ia2StateId));
    ia2_append_postorder(automaton, IA2_START_STATE, NULL, seen, order);
    Ia2StateId *states = (Ia2StateId *)order->data;
    for (size_t low = 0, high = order->len - 1; low < high; low++, high--) {
        const Ia2StateId state = states[low];
        states[low] = states[high];
        states[high] = state;
    }
    return order;
}
