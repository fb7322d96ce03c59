// What a judgement owns.
#pragma once

#include "ia2/syntax/scope.h"
#include "syntax/region.h"

typedef struct {
    Ia2Judgement shown;
    grefcount references;
    Region region;
    // One of these keeps the rest alive: types and numbers, or for a subterm everything.
    const Ia2Definition *definition;
    const Ia2Judgement *whole;
} Judgement;

// An empty judgement with one reference.
Judgement *ia2_judgement_new(void);
// Copies an array of Ia2Name pointers.
void ia2_judgement_set_context(Judgement *judgement, const GPtrArray *names);
