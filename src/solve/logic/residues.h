// Laws of remainders that Z3 does not know, such as that n·(n + 1) is even, or that (i + n) % n is
// i % n.
#pragma once

#include "ia2/model/expr.h"

// A truth of arithmetic that gives each remainder in `condition` a simpler form, where it has one.
// tt if none has.
const Ia2Expr *ia2_residue_laws(Ia2Pool *pool, const Ia2Expr *condition);
