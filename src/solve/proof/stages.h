// The order in which the techniques are tried, and the problems that each is meant for.
#pragma once

#include "solve/proof/technique.h"

typedef enum {
    IA2_FOR_ALL,
    IA2_FOR_LINEAR,
    IA2_FOR_NONLINEAR,
    IA2_FOR_DIVISIONS,
    IA2_FOR_UNKNOWN_DIVISORS,
    IA2_FOR_FLAGGED_PRODUCTS,
    IA2_FOR_KNOWN_PRODUCTS, // in the automaton, or in the facts found so far
    IA2_FOR_ARRAYS
} Ia2Fitness;

typedef struct {
    const char *name; // as an unknown verdict lists it
    Ia2Technique *technique;
    Ia2Language language;
    Ia2Fitness fitness;
    double share; // of the time that is left
} Ia2Stage;

// The first few run in this process, and on few samples. The rest are more likely to hang.
enum { IA2_QUICK_STAGES = 3 };

extern const Ia2Stage IA2_STAGES[];
extern const size_t IA2_STAGE_COUNT;
// What is done with the time that those leave.
extern const Ia2Stage IA2_LAST_STAGE;

bool ia2_stage_fits(const Ia2Prover *prover, const Ia2Stage *stage);
