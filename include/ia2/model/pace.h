// Hurrying a concrete run through its silent loops. A pacer watches the steps, and learns
// transitions that do many rounds at once: of loops that count, add up polynomials, alternate or
// wrap round, and of such loops inside each other.
#pragma once

#include "ia2/model/store.h"

// For the runs of one automaton. It borrows its pool, which owns the transitions that it makes.
typedef struct Ia2Pacer Ia2Pacer;

Ia2Pacer *ia2_pacer_new(Ia2Pool *pool);
void ia2_pacer_free(Ia2Pacer *pacer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Ia2Pacer, ia2_pacer_free)

// Forgets the steps, but not what it has learnt. For after a move, or when another run starts.
void ia2_pacer_break(Ia2Pacer *pacer);
// Hears of a silent step, which may be one of its own, that has just been taken and has led to
// `store`. Returns an ε-transition from the present state to itself that can be taken next, or
// NULL. Sets `*endless` if the steps that it has heard of will repeat for ever.
const Ia2Transition *ia2_pacer_step(Ia2Pacer *pacer, Ia2Store *store, const Ia2Transition *taken,
                                    bool *endless);
