// The product of two sides, as a question of reachability.
//
// It plays what both sides play. Where they part, each may go on alone, and its final state is a
// target: the run has then spelt a complete play of that side only. A right register with a twin is
// left out, and the twin is read in its place. Whatever the pairing guessed and the expressions do
// not show by being the same is checked by a transition to one more target, so the guesses need not
// be right for an unreachable verdict to be.
#pragma once

#include "ia2/solve/reach.h"
#include "query/equivalence/pairing.h"

typedef struct {
    Ia2Automaton *automaton;
    GArray *targets;  // of bool, by state
    GPtrArray *pairs; // by state: the Ia2Pair that it stands for, or NULL
    bool doubts;      // a run may take a loop never to end
    bool trivial;     // there is no target
} Ia2Product;

// It borrows the pairs. Fails only on the deadline.
Ia2Product *ia2_product_new(Ia2Pairing *pairing, const Ia2Arena *arena, const Ia2Deadline *deadline,
                            Ia2Diag **error);
void ia2_product_free(Ia2Product *product);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Ia2Product, ia2_product_free)
