// Two terms that are being compared, and what is known of them so far.
#pragma once

#include "query/equivalence/product.h"

typedef struct {
    Ia2Solver *solver;
    const Ia2Claim *claim;
    Ia2Pool *pool;
    const Ia2Arena *arena; // of both
    Ia2Side *sides[2];
    size_t symbol_ends[2]; // the pool's number of symbols once each side's model was made
    Ia2Match match;
    size_t fewest_moves; // no play that tells the terms apart is shorter
    // What stood in the way of a verdict: a loop that may not end, and the last search that gave
    // up.
    char *doubt, *failure;
    Ia2Comparison *result;
} Ia2Contest;
