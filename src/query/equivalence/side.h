// One term's model, made ready to be run beside another's.
//
// It has the model's complete plays. Each of its Player states is either silent, with ε-transitions
// whose guards exclude each other and cover every case, or ready, with one move and no guard or
// update. Whatever cannot lead to the final state leads to the one state `stuck`.
#pragma once

#include "ia2/model/liveness.h"
#include "ia2/solve/loops.h"

typedef struct {
    Ia2Automaton *whole;
    // The same states, but from the head of a loop that is known to diverge it goes to `stuck`.
    // NULL if no loop is.
    Ia2Automaton *cut;
    Ia2StateId stuck;
    Ia2Liveness *liveness;
    Ia2Loops *loops;
} Ia2Side;

Ia2Side *ia2_side_new(const Ia2Automaton *model);
void ia2_side_free(Ia2Side *side);

// Makes `cut` from what is now known of the loops.
void ia2_side_cut(Ia2Side *side);

bool ia2_side_is_silent(const Ia2Side *side, Ia2StateId state);
