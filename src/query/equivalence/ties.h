// Guessing, at a position where ways meet, which registers only ever change together.
#pragma once

#include "query/equivalence/fingerprint.h"

enum { IA2_LARGEST_FACTOR = 12 };

// A register that varies is always some value of its own plus `factor` times its leader.
typedef struct {
    bool varies; // its value depends on the step that led to the position
    uint32_t leader;
    long factor;
} Ia2Tie;

// Takes in the `arriving` fingerprints of `count` registers. Ties that they break are undone, and
// each of `values` becomes one that stands for all the arrivals so far. `position` makes those
// unlike the values of any other. Returns whether any has changed.
bool ia2_ties_merge(Ia2Tie *ties, Ia2Fingerprint *values, const Ia2Fingerprint *arriving,
                    size_t count, uint32_t position);
