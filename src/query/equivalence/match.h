// Which silent states of two sides look like the same piece of program.
#pragma once

#include "ia2/query/equivalence.h"
#include "query/equivalence/side.h"

#define IA2_NO_STATE ((Ia2StateId)UINT32_MAX)

typedef struct {
    Ia2StateId *partner[2]; // by hand, then by state: its like on the other side, or IA2_NO_STATE
} Ia2Match;

// As `diff` matches lines: as many states as can be, keeping their order.
Ia2Match ia2_match(Ia2Side *const sides[2]);
void ia2_match_clear(Ia2Match *match);
