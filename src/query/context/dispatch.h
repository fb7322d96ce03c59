// Choosing what a call does by the value of a counter.
#pragma once

#include "query/context/pen.h"

typedef struct {
    size_t number;        // what the counter holds; it grows from one turn to the next
    const char *commands; // what is done first, or NULL
    const Ia2Expr *value; // what is then returned; NULL in a command
} Turn;

// Whether all the Turns do the same.
bool ia2_turns_alike(const GArray *turns);
const char *ia2_turn_text(Pen *pen, const Turn *turn);
// A term that takes the Turn whose number `counter` holds. At any other number it is `otherwise`;
// if that is NULL the numbers are 1, 2, 3 and so on, and after them the last Turn goes on.
const char *ia2_dispatch(Pen *pen, const GArray *turns, const char *counter, const char *otherwise);
