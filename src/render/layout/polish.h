// Making a layout look drawn by hand: straight edges and even arcs, each with its label beside
// its middle. Nodes stay where they are.
#pragma once

#include "render/layout/layout.h"

// Also frames the layout. Returns the cost of the blemishes that remain: see scene.h.
// It may stop half way if that will be over `limit`.
double ia2_polish(const Diagram *diagram, Layout *layout, double limit);
// Sets the layout's size, and moves it into that frame.
void ia2_frame(const Diagram *diagram, Layout *layout);
