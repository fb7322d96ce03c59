// Which column each node stands in (or which row, in a figure that flows down).
#pragma once

#include "render/layout/diagram.h"

// One for each node; the caller frees them. Only a loop has both its ends in one. If `folded`, a
// cycle goes out along one row and comes back along another.
int *ia2_ranks(const Diagram *diagram, bool folded);
