#include "ia2/model/incoming.h"

Ia2Incoming ia2_incoming(const Ia2Automaton *automaton)
{
    Ia2Incoming incoming = {g_new(const Ia2Transition *, automaton->transition_count + 1),
                            g_new0(uint32_t, automaton->state_count + 2)};
    // Counting two places along leaves each state's start in its own place after the filling.
    for (size_t i = 0; i < automaton->transition_count; i++)
        incoming.first[automaton->transitions[i].to + 2]++;
    for (size_t state = 2; state < automaton->state_count + 2; state++)
        incoming.first[state] += incoming.first[state - 1];
    for (size_t i = 0; i < automaton->transition_count; i++) {
        const Ia2Transition *t = &automaton->transitions[i];
        incoming.transitions[incoming.first[t->to + 1]++] = t;
    }
    return incoming;
}

void ia2_incoming_clear(Ia2Incoming *incoming)
{
    g_free(incoming->transitions);
    g_free(incoming->first);
}

void ia2_close_backwards(const Ia2Automaton *automaton, bool *states)
{
    g_auto(Ia2Incoming) incoming = ia2_incoming(automaton);
    g_autofree Ia2StateId *pending = g_new(Ia2StateId, automaton->state_count + 1);
    size_t count = 0;
    for (Ia2StateId state = 0; state < automaton->state_count; state++)
        if (states[state])
            pending[count++] = state;
    while (count > 0) {
        const Ia2StateId state = pending[--count];
        for (size_t i = incoming.first[state]; i < incoming.first[state + 1]; i++) {
            const Ia2StateId from = incoming.transitions[i]->from;
            if (!states[from]) {
                states[from] = true;
                pending[count++] = from;
            }
        }
    }
}

bool *ia2_can_finish(const Ia2Automaton *automaton)
{
    bool *states = g_new(bool, automaton->state_count);
    for (size_t state = 0; state < automaton->state_count; state++)
        states[state] = automaton->states[state].final;
    ia2_close_backwards(automaton, states);
    return states;
}
