// Many rounds of a loop in closed form.
#pragma once

#include "ia2/model/automaton.h"
#include "solve/logic/reasoner.h"

// A register's value after n rounds is a polynomial in n of at most this degree.
enum { IA2_MAX_DEGREE = 3 };

// After n rounds `target` has grown by C(n, 1)·differences[0] + C(n, 2)·differences[1] + …
typedef struct {
    const Ia2Expr *target;
    const Ia2Expr *differences[IA2_MAX_DEGREE];
} Ia2Growth;

// Where `guard` holds, the round can be taken `limit` times in a row, which is at least once.
typedef struct {
    const Ia2Expr *guard;
    const Ia2Expr *limit; // NULL if it can be taken for ever
    const Ia2Growth *growths;
    uint32_t growth_count;
} Ia2Repeat;

// Appends to `repeats` the cases, perhaps none, in which the future of `round` can be told.
// `round` is in normal form. All that the cases point to is in the pool.
void ia2_find_repeats(Ia2Reasoner *reasoner, const Ia2Transition *round, GArray *repeats);
// The ε-transition from `state` to itself that has the guard and the effect of `count` rounds.
Ia2Transition ia2_repeat_transition(Ia2Reasoner *reasoner, const Ia2Repeat *repeat,
                                    Ia2StateId state, const Ia2Expr *count);
