// The search for a shortest run to a target. It uses Z3, so it runs in a worker.
#pragma once

#include "solve/search/graph.h"

typedef struct {
    uint32_t bound; // only runs of fewer moves are wanted; IA2_NEVER for all
    Ia2Work effort; // when to give up if none has been found
} Ia2SearchLimits;

// What the search knows so far.
typedef struct {
    const Ia2Play *play; // a run shorter than any reported before, or NULL; borrowed
    uint32_t floor;      // no run that is wanted has fewer moves; IA2_NEVER if none is left
    bool last;           // the search has ended
} Ia2News;

typedef void (*Ia2NewsListener)(const Ia2News *news, void *data);

// The start of the problem must not be a target. If `z3` is NULL, the search falls silent where it
// would first use it; what it says until then is what it would say with a context.
void ia2_search(Z3_context z3, const Ia2Problem *problem, Ia2SearchLimits limits,
                Ia2NewsListener listener, void *data);
