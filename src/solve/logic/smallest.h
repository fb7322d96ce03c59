// The solution that a person would write: short lengths, then small numbers, naturals first.
#pragma once

#include "solve/logic/reasoner.h"

// If the conjuncts can all hold with every length at least 1, maps in `values` each integer or
// boolean symbol that matters to its constant. Older symbols get the smaller values.
Ia2Satisfiability ia2_smallest_solution(Ia2Reasoner *reasoner, const GPtrArray *conjuncts,
                                        Ia2Work effort, GHashTable *values);

// The value of `symbol` in such a table, or the plainest one of its sort if it does not matter.
const Ia2Expr *ia2_solution_value(Ia2Pool *pool, GHashTable *values, const Ia2Expr *symbol);
// The integer and boolean members of a set of symbols: lengths first, then in order of age. The
// caller unrefs the array.
GPtrArray *ia2_scalars_in_order(GHashTable *symbols);
