// Confirming that a play tells two terms apart, by running it on both. Only that a run never ends
// may rest on a proof.
#pragma once

#include "query/equivalence/contest.h"

// If `play` is a complete play of one side only, against a claim, makes that the contest's result.
// Otherwise, or if that is not known within `patience`, leaves the result alone. Fails only when
// the deadline passes.
bool ia2_confirm_difference(const Ia2Contest *contest, const Ia2Play *play,
                            const Ia2Deadline *patience, const Ia2Deadline *deadline,
                            Ia2Diag **error);
