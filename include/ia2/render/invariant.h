// Invariants as a textbook states them, in the user's own names.
#pragma once

#include "ia2/render/notation.h"

// The conjuncts of `holds` as lines of text: first the plain facts together, then each case by
// itself, as in "t ≤ 30 ⇒ h = t" or "∀j. 0 ≤ j < i ⇒ a[j] = 0". There is at least one line. The
// caller unrefs the array, which owns its strings.
GPtrArray *ia2_invariant_lines(Ia2Pool *pool, Ia2Notation notation, const Ia2Expr *holds);
// The same as one formula.
void ia2_write_invariant(GString *out, Ia2Pool *pool, Ia2Notation notation, const Ia2Expr *holds);
