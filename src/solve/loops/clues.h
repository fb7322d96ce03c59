// What a loop's own text suggests for its ranking functions and for the sets in which it diverges.
#pragma once

#include "solve/loops/body.h"

// Each list has the likeliest first, and only expressions that the body knows.
typedef struct {
    GPtrArray *measures;   // integers that may fall
    GPtrArray *conditions; // booleans that may stay true; the negation of each is there too
} Ia2Clues;

Ia2Clues ia2_clues(const Ia2Body *body);
void ia2_clues_clear(Ia2Clues *clues);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Ia2Clues, ia2_clues_clear)
