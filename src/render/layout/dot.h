// Laying a diagram out with Graphviz's dot, to which every node and label is an empty box.
#pragma once

#include "render/graphviz.h"
#include "render/layout/layout.h"

// Every route is a spline, with its label where dot kept room for it; with a stride, every route is
// plain. NULL if dot fails.
Layout *ia2_dot_layout(GVC_t *context, const Diagram *diagram, Plan plan, const int *ranks);
