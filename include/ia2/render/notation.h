// The one place that knows how expressions, moves and transitions are written. Each function
// appends to `out`, escaping the user's names as the notation needs.
#pragma once

#include "ia2/model/automaton.h"

typedef enum {
    IA2_ASCII,   // what the user types, and what JSON holds
    IA2_UNICODE, // for a terminal; a concrete play still reads back
    IA2_MARKUP,  // for Graphviz's HTML-like labels
    IA2_LATEX,   // for mathematics mode
} Ia2Notation;

// An identifier of the user's.
void ia2_write_name(GString *out, Ia2Notation notation, const char *name);
void ia2_write_expr(GString *out, Ia2Notation notation, const Ia2Expr *expr);
// As the user would write it: with the names of local variables for their registers, and with
// bounds chained, as in 0 ≤ i ≤ k.
void ia2_write_assertion(GString *out, Ia2Notation notation, const Ia2Expr *expr);
// run^f.1, ?X^x, write(3)^a[0], ε.
void ia2_write_move(GString *out, Ia2Notation notation, const Ia2Move *move);
// Moves with a space between each two.
void ia2_write_moves(GString *out, Ia2Notation notation, const Ia2Move *moves, size_t count);
// The paper's guarded letter, [X < Z ∧ ?X = X + 1, q^N⟩, or the bare move if there is nothing else.
// Read from left to right it means what the transition does: updates are put in an order that
// allows this, and those that have none are written ?(X, Y) = (Y, X).
void ia2_write_letter(GString *out, Ia2Notation notation, const Ia2Transition *transition);
