// Showing that a condition can hold by finding an example, which takes a hundredth of the time of
// starting a worker.
#pragma once

#include "ia2/model/expr.h"

// Whether values were found, with every length at least 1, that meet all the conjuncts. If not,
// there may still be some.
bool ia2_find_example(Ia2Pool *pool, const GPtrArray *conjuncts);
