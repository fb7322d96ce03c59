// Which column each node stands in (or which row, in a figure that flows down).
#pragma once

#include "render/layout/layout.h"

// One for each node; the caller frees them. An edge's ends share one only where a snake turns.
int *ia2_ranks(const Diagram *diagram, Plan plan);
