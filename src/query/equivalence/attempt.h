// One try at a verdict: the product under one schedule, and one question of reachability.
#pragma once

#include "query/equivalence/contest.h"

typedef enum {
    IA2_ATTEMPT_DECIDED, // the contest has its result
    IA2_ATTEMPT_USELESS, // this schedule cannot decide
    IA2_ATTEMPT_TIRED,   // with more time it might
    IA2_ATTEMPT_FAILED,  // as `*error` says
} Ia2AttemptOutcome;

// Studies the loops that run alone under the schedule, if that has not been done, and gives the
// question `seconds`. A schedule that would only repeat the work of a like one, with or without
// cuts or doubts, is useless at once.
Ia2AttemptOutcome ia2_attempt(Ia2Contest *contest, const Ia2Schedule *schedule, double seconds,
                              const Ia2Deadline *deadline, Ia2Diag **error);
