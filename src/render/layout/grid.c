// From cells to points.
#include "render/layout/grid.h"

// The shortest edge, across and down, and the room beside a label.
#define SHORTEST_ACROSS 28.0
#define SHORTEST_DOWN 27.0
#define BESIDE_LABEL 11.0

enum { MOST_NODES = 300 };

bool ia2_suits_grid(const Diagram *diagram)
{
    guint nodes = diagram->nodes->len;
    return !diagram->hierarchy && nodes <= MOST_NODES && diagram->edges->len <= nodes * 3 / 2 + 6;
}

static void widen(float *gap, double least)
{
    *gap = MAX(*gap, (float)least);
}

void ia2_widen_gaps(float gaps[MOST_COLUMNS + 1], const Diagram *diagram, const Edge *edge,
                    Cell from, Cell to)
{
    double ends = (node_at(diagram, edge->from)->size.x + node_at(diagram, edge->to)->size.x) / 2;
    double label = edge->label.size.x + BESIDE_LABEL;
    int first = MIN(from.column, to.column), span = abs(from.column - to.column);
    if (edge->from == edge->to) {
        widen(&gaps[first], label / 2);
        widen(&gaps[first + 1], label / 2);
    } else if (span == 0) {
        widen(&gaps[gaps[first] > gaps[first + 1] ? first : first + 1], label);
    }
    for (int gap = first + 1; gap <= first + span; gap++)
        widen(&gaps[gap], MAX((label + ends) / span, SHORTEST_ACROSS + ends));
}

// For each row from `top`, its distance from the one before.
static double *row_gaps(const Diagram *diagram, const Cell *cells, int top, int rows)
{
    g_autofree double *heights = g_new0(double, (size_t)rows);
    g_autofree double *labels = g_new0(double, (size_t)rows);
    double *gaps = g_new0(double, (size_t)rows);
    for (guint i = 0; i < diagram->nodes->len; i++) {
        double *height = &heights[cells[i].row - top];
        *height =
            MAX(*height, node_at(diagram, i)->size.y - 2 * FINAL_GAP * node_at(diagram, i)->final);
    }
    for (guint i = 0; i < diagram->edges->len; i++) {
        const Edge *edge = edge_at(diagram, i);
        int from = cells[edge->from].row - top, to = cells[edge->to].row - top;
        if (abs(from - to) == 1)
            labels[MAX(from, to)] = MAX(labels[MAX(from, to)], edge->label.size.y);
    }
    for (int row = 1; row < rows; row++)
        gaps[row] = (heights[row - 1] + heights[row]) / 2 + MAX(SHORTEST_DOWN, labels[row] + 14);
    return gaps;
}

static void place_nodes(const Diagram *diagram, Layout *layout, const Cell *cells)
{
    float across[MOST_COLUMNS + 1] = {0};
    for (int upright = 0; upright < 2; upright++) {
        for (guint i = 0; i < diagram->edges->len; i++) {
            const Edge *edge = edge_at(diagram, i);
            if (upright == (cells[edge->from].column == cells[edge->to].column))
                ia2_widen_gaps(across, diagram, edge, cells[edge->from], cells[edge->to]);
        }
    }
    double widest[MOST_COLUMNS] = {0};
    int top = 0, bottom = 0;
    for (guint i = 0; i < diagram->nodes->len; i++) {
        top = MIN(top, cells[i].row);
        bottom = MAX(bottom, cells[i].row);
        widest[cells[i].column] = MAX(widest[cells[i].column], node_at(diagram, i)->size.x);
    }
    g_autofree double *down = row_gaps(diagram, cells, top, bottom - top + 1);
    double roomier = layout->plan.spacing - 1;
    for (guint i = 0; i < diagram->nodes->len; i++) {
        Point centre = {0, 0};
        for (int column = 1; column <= cells[i].column; column++)
            centre.x += round(MAX(across[column], (widest[column - 1] + widest[column]) / 2 + 12) +
                              14 * roomier);
        for (int row = 1; row <= cells[i].row - top; row++)
            centre.y += round(down[row] + 34 * roomier);
        g_array_append_val(layout->centres, centre);
    }
}

Layout *ia2_grid_layout(const Diagram *diagram, Plan plan, const Cell *cells)
{
    Layout *layout = ia2_layout_new(plan);
    place_nodes(diagram, layout, cells);
    for (guint i = 0; i < diagram->edges->len; i++) {
        const Edge *edge = edge_at(diagram, i);
        Route route = edge->from == edge->to
                          ? ia2_layout_route(diagram, layout, edge, ROUTE_LOOP, 120, 60)
                          : ia2_layout_route(diagram, layout, edge, ROUTE_STRAIGHT, 0, 0);
        route.label.centre = ia2_curve_point(route.curve, 0.5);
        g_array_append_val(layout->routes, route);
    }
    return layout;
}
