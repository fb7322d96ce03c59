// The schedules that are worth a try.
#pragma once

#include "query/equivalence/contest.h"

// Ia2Schedules with doubts and without cuts, the likeliest to give a proof first. Their paces are
// in the pool. The caller unrefs the array. Fails on the deadline or if the product is too large.
GArray *ia2_alignments(const Ia2Contest *contest, const Ia2Deadline *deadline, Ia2Diag **error);
