// Proofs that a loop ends.
#pragma once

#include "solve/loops/clues.h"

// The clues that show that no run within the body comes to its head for ever, in the order of
// their use; NULL if they do not. An integer among them never grows, given those before it, and a
// boolean never turns false. With `invent`, linear measures are solved for as well. The caller
// unrefs the array.
GPtrArray *ia2_rank(const Ia2Body *body, const Ia2Clues *clues, bool invent);
