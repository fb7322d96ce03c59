// How the silent loops of two sides run under a schedule.
#pragma once

#include "query/equivalence/pairing.h"

typedef struct {
    // By hand, then by loop.
    bool *lone[2]; // it runs while the other side waits, and a claim needs it to end
    // The first loop beside which it runs while each changes a register that has no twin, or NULL.
    const Ia2Loop **loose[2];

    bool in_step;    // some loop runs beside another
    bool strangers;  // so do two that are not partners
    size_t likeness; // how many registers that loops in step change have twins
} Ia2Survey;

// `ignored` has a flag for each pair, or is NULL.
Ia2Survey ia2_survey(const Ia2Pairing *pairing, const bool *ignored);
void ia2_survey_clear(Ia2Survey *survey);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Ia2Survey, ia2_survey_clear)
