// The ink of a layout, and how much a route or a label would be in the way of the rest of it.
// Costs are in points of a notional blemish; the plainest route and place cost nothing.
#pragma once

#include "render/layout/layout.h"

// Text that something runs through, or an edge through a node. Nothing else costs nearly as much.
#define CLASH 1000.0

// A route as a line of short straight steps.
typedef struct {
    GArray *points;
    Box box;
} Trace;

typedef struct {
    const Diagram *diagram;
    Layout *layout;
    Trace *traces; // of the edges, then of the start arrow, which may be empty
    Box *labels;   // of the edges; empty for those without one
} Scene;

Trace ia2_trace_new(void);
void ia2_trace_clear(Trace *trace);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Trace, ia2_trace_clear)
void ia2_trace_route(Trace *trace, const Layout *layout, const Route *route);
double ia2_trace_length(const Trace *trace);
bool ia2_trace_meets_label(const Trace *trace, Box label);

Scene ia2_scene_new(const Diagram *diagram, Layout *layout);
void ia2_scene_clear(Scene *scene);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Scene, ia2_scene_clear)
// Changes the layout too.
void ia2_scene_set_route(Scene *scene, guint edge, const Route *route);
Box ia2_scene_bounds(const Scene *scene);

// Whether it runs into a node other than the ends of `edge`.
bool ia2_trace_meets_a_node(const Scene *scene, guint edge, const Trace *trace);
// What it would cost for `edge` to take `trace`, and then to have its label at `centre`. Counting
// may stop once the cost is past `limit`.
double ia2_route_cost(const Scene *scene, guint edge, const Trace *trace, double limit);
double ia2_label_cost(const Scene *scene, guint edge, const Trace *trace, Point centre,
                      double limit);
