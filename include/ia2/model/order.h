// Depth-first orders of a sealed automaton's states. A state's last transition is followed first,
// so that in reverse a loop's body comes before what follows the loop.
#pragma once

#include "ia2/model/automaton.h"

// Searches from `root`, entering no state that is `seen` or that `stops` (which may be NULL). It
// marks the states entered as seen and appends each to `order` after its successors.
void ia2_append_postorder(const Ia2Automaton *automaton, Ia2StateId root, const bool *stops,
                          bool *seen, GArray *order);

// The reachable Ia2StateIds, in which only a transition that closes a cycle leads backwards. The
// caller unrefs the array.
GArray *ia2_reverse_postorder(const Ia2Automaton *automaton);
