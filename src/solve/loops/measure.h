// Linear ranking functions that the loop's text does not suggest.
#pragma once

#include "solve/loops/body.h"

// A measure counts as bounded if it stays above this, so it need not come with the right constant.
enum { IA2_LOW_MEASURE = -1000000 };

// A sum of small multiples of the variables that never grows, is bounded wherever it falls, and
// does fall somewhere. `known` has a condition for each way, outside which nothing is asked. NULL
// if none is found.
const Ia2Expr *ia2_linear_measure(const Ia2Body *body, const Ia2Expr *const *known);
