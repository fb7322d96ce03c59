// From a path through an automaton to a concrete play.
#pragma once

#include "solve/search/graph.h"

enum { IA2_PATH_EFFORT = IA2_WORK_SECOND };
// No longer play is looked for.
enum { IA2_MAX_MOVES = 3000000 };

typedef struct {
    GPtrArray *steps;  // of const Ia2Transition, from the start
    GPtrArray *inputs; // a constant for each step that binds
    GHashTable *start; // the lengths, and the registers that are read before they are written
} Ia2Path;

Ia2Path *ia2_path_new(void);
void ia2_path_free(Ia2Path *path);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Ia2Path, ia2_path_free)

// For a path that was built from its end.
void ia2_path_reverse(Ia2Path *path);
// Fills in the smallest values with which every guard holds.
Ia2Satisfiability ia2_path_solve(Ia2Reasoner *reasoner, const Ia2Graph *graph, Ia2Path *path, Ia2Work effort);
// Runs the path on its values, with no solver. NULL if a guard fails.
Ia2Play *ia2_path_play(const Ia2Graph *graph, const Ia2Path *path);

// A new symbol for a value that the search does not know.
const Ia2Expr *ia2_unknown(Ia2Pool *pool, Ia2Sort sort);
