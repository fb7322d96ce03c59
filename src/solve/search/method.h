// The ways of looking for a run to the goal. Each works a step at a time, so that they can take
// turns.
#pragma once

#include "solve/search/path.h"

typedef struct Ia2Method Ia2Method;

// A method embeds this at the start of its own state. It borrows its reasoner and its graph.
struct Ia2Method {
    // Does a little work on the runs of fewer than `bound` moves. Returns a path to the goal, with
    // its values, or NULL.
    Ia2Path *(*step)(Ia2Method *method, uint32_t bound);
    // Every run to the goal has at least this many moves, or as many as a bound that was given or a
    // path that was returned. IA2_NEVER if the runs have run out.
    uint32_t (*floor)(const Ia2Method *method);
    void (*free)(Ia2Method *method);
    bool finished; // further steps would be wasted
    bool decisive; // what it is doing now will settle the question, if it ends
};

// Follows each path by itself, and drops one that comes to where another has been. It is fast
// where the registers take few values.
Ia2Method *ia2_forking_new(Ia2Reasoner *reasoner, const Ia2Graph *graph);
// Joins the paths that reach a state after as many moves into one formula, and lets Z3 choose.
Ia2Method *ia2_merging_new(Ia2Reasoner *reasoner, const Ia2Graph *graph);
// Runs the automaton on values drawn from a seeded generator.
Ia2Method *ia2_sampling_new(Ia2Reasoner *reasoner, const Ia2Graph *graph);
// Solves for how often each transition is taken, in whatever order.
Ia2Method *ia2_counting_new(Ia2Reasoner *reasoner, const Ia2Graph *graph);
// Merges too, but may go round a loop with moves any number of times in one leap.
Ia2Method *ia2_leaping_new(Ia2Reasoner *reasoner, const Ia2Graph *graph, bool only_with_leaps);
