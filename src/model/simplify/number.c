// Numbering the states in the order in which a reader meets them.
#include "model/simplify/simplify.h"

static bool is_end(const Ia2Automaton *automaton, Ia2StateId state)
{
    return automaton->states[state].final && automaton->first[state] == automaton->first[state + 1];
}

// The reachable states, depth first, so that a chain of moves has consecutive numbers.
static size_t order_states(const Ia2Automaton *automaton, Ia2StateId *order)
{
    g_autofree bool *seen = g_new0(bool, automaton->state_count);
    g_autofree Ia2StateId *stack = g_new(Ia2StateId, automaton->transition_count + 1);
    size_t count = 0, depth = 0;
    Ia2StateId last = IA2_START_STATE;
    stack[depth++] = IA2_START_STATE;
    while (depth > 0) {
        const Ia2StateId state = stack[--depth];
        if (seen[state])
            continue;
        seen[state] = true;
        if (is_end(automaton, state) && state != IA2_START_STATE && last == IA2_START_STATE)
            last = state;
        else
            order[count++] = state;
        for (size_t i = automaton->first[state + 1]; i-- > automaton->first[state];)
            stack[depth++] = automaton->transitions[i].to;
    }
    if (last != IA2_START_STATE)
        order[count++] = last;
    return count;
}

Ia2Automaton *ia2_renumbered(const Ia2Automaton *automaton)
{
    g_autofree Ia2StateId *order = g_new(Ia2StateId, automaton->state_count);
    g_autofree Ia2StateId *numbers = g_new(Ia2StateId, automaton->state_count);
    const size_t count = order_states(automaton, order);
    for (size_t i = 0; i < count; i++)
        numbers[order[i]] = (Ia2StateId)i;

    Ia2Automaton *result = ia2_automaton_new(automaton->pool, automaton->arena);
    for (size_t i = 0; i < count; i++) {
        Ia2State state = automaton->states[order[i]];
        state.opponent = state.final;
        IA2_EACH_TRANSITION (t, automaton, order[i]) {
            Ia2Transition copy = *t;
            copy.from = numbers[t->from];
            copy.to = numbers[t->to];
            ia2_automaton_add(result, copy);
            state.opponent |= ia2_move_by_opponent(&t->move);
        }
        ia2_automaton_add_state(result, state);
    }
    ia2_automaton_seal(result);
    return result;
}
