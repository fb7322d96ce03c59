// Loops with moves, taken many rounds at a time.
//
// A leap goes round one cycle as often as the search likes, with Opponent playing the same values
// in each round. The values and the count are bound by moves that are no part of any play, so a
// path of few steps can stand for a play of a million moves.
#pragma once

#include "solve/search/path.h"

typedef struct Ia2Leaps Ia2Leaps;

// It borrows `graph`.
Ia2Leaps *ia2_leaps_new(Ia2Reasoner *reasoner, const Ia2Graph *graph);
void ia2_leaps_free(Ia2Leaps *leaps);

// The graph with the leaps added; NULL if there are none.
const Ia2Graph *ia2_leaps_graph(const Ia2Leaps *leaps);
// A solved path through that graph with its leaps written out, for the caller to free. NULL if it
// would have `bound` moves or more.
Ia2Path *ia2_leaps_expand(const Ia2Leaps *leaps, const Ia2Path *path, uint32_t bound);
