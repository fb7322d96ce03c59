// The standard model: concrete values in place of symbols.
#pragma once

#include "ia2/base/deadline.h"
#include "ia2/model/automaton.h"

// The minimal deterministic automaton of the complete plays of `model` in which Opponent's integers
// lie in low..high. It has concrete moves, and no guards, updates, ε or sink; if there is no such
// play, it is a start state alone. `lengths` holds Ia2Bindings, and must give every length.
Ia2Automaton *ia2_concretise(const Ia2Automaton *model, mpz_srcptr low, mpz_srcptr high,
                             const GArray *lengths, const Ia2Deadline *deadline, Ia2Diag **error);
