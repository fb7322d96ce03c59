// Proofs that a loop does not end.
#pragma once

#include "solve/loops/clues.h"

// A short conjunction of clues, true of some run that goes round the body, such that a run that
// has it at the head never leaves. NULL if none is found.
const Ia2Expr *ia2_recurrent_set(const Ia2Body *body, const Ia2Clues *clues);
