// Silent loops taken many rounds at a time.
#pragma once

#include "solve/search/graph.h"

// A graph with the same plays to the goal, in which a silent loop that counts runs in one step for
// as long as it would take the same branches, and one that would do so for ever has no step at
// all. NULL if there is no such loop.
Ia2Graph *ia2_with_strides(Ia2Reasoner *reasoner, const Ia2Graph *graph);
