// Which expression over the left side's registers is to stand for a register of the right side.
#pragma once

#include "query/equivalence/pairing.h"

// Sets `pair->twins` from the pair's fingerprints, which `symbols` also has, by symbol.
void ia2_choose_twins(const Ia2Schedule *schedule, Ia2Pair *pair, const Ia2Fingerprint *symbols);
