// The ways to treat the loops that an alignment leaves to run alone.
#pragma once

#include "query/equivalence/contest.h"

// Studies those loops, if that has not been done, and appends to `agenda` the Ia2Schedules with
// this alignment that may give a proof. If some loop is still in doubt, and `reserve` is not NULL,
// that gets the schedules that may settle the claim all the same.
bool ia2_plan(Ia2Contest *contest, Ia2Schedule alignment, GArray *agenda, GArray *reserve,
              const Ia2Deadline *deadline, Ia2Diag **error);
