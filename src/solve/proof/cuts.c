#include "solve/proof/cuts.h"

typedef struct {
    Ia2StateId state;
    uint32_t next; // transition
} Visit;

void ia2_postorder(const Ia2Automaton *automaton, Ia2StateId root, const bool *stops, bool *seen,
                   GArray *order)
{
    g_autoptr(GArray) stack = g_array_new(false, false, sizeof(Visit));
    g_array_append_vals(stack, &(Visit){root, automaton->first[root]}, 1);
    seen[root] = true;
    while (stack->len > 0) {
        Visit *top = &g_array_index(stack, Visit, stack->len - 1);
        if (top->next == automaton->first[top->state + 1]) {
            g_array_append_val(order, top->state);
            g_array_set_size(stack, stack->len - 1);
            continue;
        }
        const Ia2StateId to = automaton->transitions[top->next++].to;
        if (!seen[to] && !(stops && stops[to])) {
            seen[to] = true;
            g_array_append_vals(stack, &(Visit){to, automaton->first[to]}, 1);
        }
    }
}

static Ia2Automaton *with_same_states(const Ia2Automaton *automaton)
{
    Ia2Automaton *copy = ia2_automaton_new(automaton->pool, automaton->arena);
    for (Ia2StateId s = 0; s < automaton->state_count; s++)
        ia2_automaton_add_state(copy, automaton->states[s]);
    return copy;
}

// For each state, whether a target can be reached from it. The caller frees the result.
static bool *leads_to_target(const Ia2Problem *problem)
{
    const Ia2Automaton *automaton = problem->automaton;
    g_autoptr(Ia2Automaton) reversed = with_same_states(automaton);
    for (uint32_t i = 0; i < automaton->transition_count; i++) {
        const Ia2Transition *t = &automaton->transitions[i];
        ia2_automaton_add(reversed, (Ia2Transition){.from = t->to, .to = t->from});
    }
    ia2_automaton_seal(reversed);
    bool *leads = g_new0(bool, automaton->state_count);
    g_autoptr(GArray) order = g_array_new(false, false, sizeof(Ia2StateId));
    for (Ia2StateId s = 0; s < automaton->state_count; s++)
        if (!leads[s] && (!problem->targets || problem->targets[s]))
            ia2_postorder(reversed, s, NULL, leads, order);
    return leads;
}

Ia2Automaton *ia2_slice(const Ia2Problem *problem)
{
    g_autofree bool *leads = leads_to_target(problem);
    Ia2Automaton *slice = with_same_states(problem->automaton);
    for (uint32_t i = 0; i < problem->automaton->transition_count; i++) {
        Ia2Transition t = problem->automaton->transitions[i];
        if (!leads[t.to] || (problem->targets && problem->targets[t.from]))
            continue;
        t.move.index = NULL;
        if (!t.move.binds)
            t.move = (Ia2Move){0};
        ia2_automaton_add(slice, t);
    }
    ia2_automaton_seal(slice);
    return slice;
}

// A cycle that avoids the cuts so far has a transition that does not go down in their postorder.
static void cut_other_cycles(const Ia2Automaton *automaton, const GArray *reachable, bool *cuts)
{
    g_autofree bool *seen = g_new0(bool, automaton->state_count);
    g_autoptr(GArray) order = g_array_new(false, false, sizeof(Ia2StateId));
    for (guint i = reachable->len; i-- > 0;)
        if (!seen[g_array_index(reachable, Ia2StateId, i)])
            ia2_postorder(automaton, g_array_index(reachable, Ia2StateId, i), cuts, seen, order);
    g_autofree bool *finished = g_new0(bool, automaton->state_count);
    for (guint i = 0; i < order->len; i++) {
        const Ia2StateId state = g_array_index(order, Ia2StateId, i);
        IA2_EACH_TRANSITION (t, automaton, state) {
            cuts[t->to] |= !finished[t->to];
        }
        finished[state] = true;
    }
}

GArray *ia2_cut_points(const Ia2Automaton *automaton)
{
    g_autofree bool *seen = g_new0(bool, automaton->state_count);
    g_autoptr(GArray) reachable = g_array_new(false, false, sizeof(Ia2StateId));
    ia2_postorder(automaton, IA2_START_STATE, NULL, seen, reachable);

    g_autofree bool *cuts = g_new0(bool, automaton->state_count);
    for (Ia2StateId s = 0; s < automaton->state_count; s++)
        cuts[s] = automaton->states[s].loop != IA2_LOOP_NONE &&
                  automaton->first[s] < automaton->first[s + 1];
    cut_other_cycles(automaton, reachable, cuts);

    GArray *points = g_array_new(false, false, sizeof(Ia2StateId));
    for (guint i = reachable->len; i-- > 0;)
        if (cuts[g_array_index(reachable, Ia2StateId, i)])
            g_array_append_val(points, g_array_index(reachable, Ia2StateId, i));
    return points;
}
