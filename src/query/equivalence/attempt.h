// One try at a verdict: the product under one schedule, and one question of reachability.
#pragma once

#include "query/equivalence/contest.h"

typedef enum {
    IA2_ATTEMPT_DECIDED, // the contest has its result
    IA2_ATTEMPT_USELESS, // this schedule cannot decide
    IA2_ATTEMPT_TIRED,   // with more time it might
    IA2_ATTEMPT_FAILED,  // as `*error` says
} Ia2AttemptOutcome;

// Gives the question `seconds`. If one of the pairing's guesses turns out to be wrong, it makes the
// schedule wary and tries again.
Ia2AttemptOutcome ia2_attempt(Ia2Contest *contest, Ia2Schedule *schedule, double seconds,
                              const Ia2Deadline *deadline, Ia2Diag **error);
