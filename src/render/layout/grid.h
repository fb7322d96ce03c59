// Putting nodes on a grid, as one does by hand: cycles become rectangles, and a long chain turns
// back like a snake. Layers, which are all that dot knows, cannot do this.
#pragma once

#include "render/layout/layout.h"

typedef struct {
    int16_t column, row;
} Cell;

typedef struct {
    Cell *cells; // one for each node
    double cost; // of its corners, slants and crossings
} Arrangement;

enum { MOST_COLUMNS = 32 };

// Whether the diagram is small and sparse enough to try.
bool ia2_suits_grid(const Diagram *diagram);
// Up to `count` Arrangements, best first, which try to keep within `width`.
GArray *ia2_arrange(const Diagram *diagram, double width, guint count);

// What an edge asks of the gaps between columns, gap c being the one to the left of column c.
void ia2_widen_gaps(float gaps[MOST_COLUMNS + 1], const Diagram *diagram, const Edge *edge,
                    Cell from, Cell to);
// Every route is straight, and has its label on top of it.
Layout *ia2_grid_layout(const Diagram *diagram, Plan plan, const Cell *cells);
