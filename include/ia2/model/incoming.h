// An automaton's transitions, grouped by the state that they enter.
#pragma once

#include "ia2/model/automaton.h"

// It points into its automaton, whose transitions must stay where they are.
typedef struct {
    const Ia2Transition **transitions;
    uint32_t *first; // those into s are first[s] to first[s+1]-1
} Ia2Incoming;

Ia2Incoming ia2_incoming(const Ia2Automaton *automaton);
void ia2_incoming_clear(Ia2Incoming *incoming);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Ia2Incoming, ia2_incoming_clear)

static inline uint32_t ia2_in_degree(const Ia2Incoming *incoming, Ia2StateId state)
{
    return incoming->first[state + 1] - incoming->first[state];
}

// Adds to `states`, a flag for each state, all those from which a flagged one can be reached.
void ia2_close_backwards(const Ia2Automaton *automaton, bool *states);
// For each state, whether a final one can be reached from it, guards aside. The caller frees it.
bool *ia2_can_finish(const Ia2Automaton *automaton);
