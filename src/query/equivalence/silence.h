// Proofs that one concrete run never makes another move.
#pragma once

#include "ia2/model/run.h"
#include "ia2/solve/reach.h"
#include "query/equivalence/side.h"

// Asks the engine whether `run`, a run of the side at a Player state, ever leaves its silent
// states. If not, the invariants are at the side's own states. Fails as ia2_reach() does.
Ia2Reach *ia2_reach_beyond_silence(Ia2Solver *solver, const Ia2Side *side, Ia2Run *run,
                                   const Ia2Deadline *deadline, Ia2Diag **error);
