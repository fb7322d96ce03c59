// Which expression over the left side's registers is to stand for a register of the right side.
#pragma once

#include "query/equivalence/pairing.h"

// Sets `pair->twins` from the pair's fingerprints.
void ia2_choose_twins(Ia2Pool *pool, Ia2Pair *pair);
