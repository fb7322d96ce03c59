// Trying several plans for a diagram and keeping the layout that reads best.
#pragma once

#include "render/layout/layout.h"

// Works in a worker, and leaves the diagram's labels broken as the layout needs them.
Layout *ia2_choose_layout(Diagram *diagram, const Ia2FigureOptions *options,
                          const Ia2Deadline *deadline, Ia2Diag **error);
