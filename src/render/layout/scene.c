#include "render/layout/scene.h"

#define CROSSING 50.0
#define DENSE_CROSSING 2.0
// Lines closer than this run into each other, and ends closer than that share an arrowhead.
#define LINE_CLEARANCE 4.0
#define END_CLEARANCE 4.8
// A label this near to another edge or label could be taken for part of it.
#define LABEL_CLEARANCE 10.0
#define LABEL_SPACING ((Point){11, 6})

enum { STEPS_PER_CURVE = 10 };

static Point trace_point(const Trace *trace, guint index)
{
    return g_array_index(trace->points, Point, index);
}

Trace ia2_trace_new(void)
{
    return (Trace){g_array_new(false, false, sizeof(Point)), EMPTY_BOX};
}

void ia2_trace_clear(Trace *trace)
{
    g_array_unref(trace->points);
}

void ia2_trace_route(Trace *trace, const Layout *layout, const Route *route)
{
    const Point *controls = control_points(layout, route);
    guint steps = curve_count(route) * STEPS_PER_CURVE;
    g_array_set_size(trace->points, steps + 1);
    trace->box = EMPTY_BOX;
    for (guint i = 0; i <= steps; i++) {
        size_t curve = MIN(i, steps - 1) / STEPS_PER_CURVE;
        double t = (double)(i - curve * STEPS_PER_CURVE) / STEPS_PER_CURVE;
        Point point = ia2_curve_point(controls + 3 * curve, t);
        g_array_index(trace->points, Point, i) = point;
        trace->box = box_union(trace->box, (Box){point, point});
    }
}

double ia2_trace_length(const Trace *trace)
{
    double length = 0;
    for (guint i = 1; i < trace->points->len; i++)
        length += point_distance(trace_point(trace, i - 1), trace_point(trace, i));
    return length;
}

static Box label_box(const Scene *scene, guint edge, Point centre)
{
    const Edge *labelled = edge_at(scene->diagram, edge);
    return has_label(labelled) ? box_around(centre, labelled->label.size) : EMPTY_BOX;
}

static Box node_box(const Scene *scene, guint node)
{
    return box_around(centre_at(scene->layout, node), node_at(scene->diagram, node)->size);
}

void ia2_scene_set_route(Scene *scene, guint edge, const Route *route)
{
    *route_at(scene->layout, edge) = *route;
    ia2_trace_route(&scene->traces[edge], scene->layout, route);
    scene->labels[edge] = label_box(scene, edge, route->label.centre);
}

Scene ia2_scene_new(const Diagram *diagram, Layout *layout)
{
    guint edges = diagram->edges->len;
    Scene scene = {diagram, layout, g_new(Trace, edges + 1), g_new(Box, edges)};
    for (guint i = 0; i <= edges; i++)
        scene.traces[i] = ia2_trace_new();
    for (guint i = 0; i < edges; i++)
        ia2_scene_set_route(&scene, i, route_at(layout, i));
    for (guint i = 0; i < diagram->nodes->len; i++) {
        if (node_at(diagram, i)->start) {
            Route arrow = ia2_layout_start_arrow(diagram, layout, i);
            ia2_trace_route(&scene.traces[edges], layout, &arrow);
        }
    }
    return scene;
}

void ia2_scene_clear(Scene *scene)
{
    for (guint i = 0; i <= scene->diagram->edges->len; i++)
        ia2_trace_clear(&scene->traces[i]);
    g_free(scene->traces);
    g_free(scene->labels);
}

Box ia2_scene_bounds(const Scene *scene)
{
    Box bounds = scene->traces[scene->diagram->edges->len].box;
    for (guint i = 0; i < scene->diagram->edges->len; i++)
        bounds = box_union(bounds, box_union(scene->traces[i].box, scene->labels[i]));
    for (guint i = 0; i < scene->diagram->nodes->len; i++)
        bounds = box_union(bounds, node_box(scene, i));
    return bounds;
}

static bool trace_meets_box(const Trace *trace, Box box)
{
    if (!boxes_meet(trace->box, box))
        return false;
    for (guint i = 1; i < trace->points->len; i++)
        if (ia2_segment_meets_box(trace_point(trace, i - 1), trace_point(trace, i), box))
            return true;
    return false;
}

static bool trace_meets_node(const Scene *scene, const Trace *trace, guint node, double margin)
{
    Box box = box_grown(node_box(scene, node), margin);
    if (node_at(scene->diagram, node)->shape != SHAPE_CIRCLE || !boxes_meet(trace->box, box))
        return trace_meets_box(trace, box);
    for (guint i = 1; i < trace->points->len; i++)
        if (ia2_segment_distance(trace_point(trace, i - 1), trace_point(trace, i),
                                 centre_at(scene->layout, node)) < box_size(box).x / 2)
            return true;
    return false;
}

bool ia2_trace_meets_a_node(const Scene *scene, guint edge, const Trace *trace)
{
    const Edge *own = edge_at(scene->diagram, edge);
    for (guint i = 0; i < scene->diagram->nodes->len; i++)
        if (i != own->from && i != own->to && trace_meets_node(scene, trace, i, 1.5))
            return true;
    return false;
}

static bool box_meets_node(const Scene *scene, Box box, guint node, double margin)
{
    Box grown = box_grown(node_box(scene, node), margin);
    return boxes_meet(box, grown) &&
           (node_at(scene->diagram, node)->shape != SHAPE_CIRCLE ||
            ia2_box_distance(box, centre_at(scene->layout, node)) < box_size(grown).x / 2);
}

static double crowded_ends_cost(const Trace *a, const Trace *b)
{
    double cost = 0;
    for (guint i = 0; i < 4; i++) {
        double distance = point_distance(trace_point(a, i & 1 ? a->points->len - 1 : 0),
                                         trace_point(b, i & 2 ? b->points->len - 1 : 0));
        // Two tails may be close; a head needs room.
        cost += MAX(END_CLEARANCE - distance, 0) * (i == 0 ? 1 : 5);
    }
    return cost;
}

static double tangle_cost(const Trace *a, const Trace *b, bool dense)
{
    Box near_b = box_grown(b->box, END_CLEARANCE);
    if (!boxes_meet(a->box, near_b))
        return 0;
    double cost = dense ? 0 : crowded_ends_cost(a, b);
    for (guint i = 1; i < a->points->len; i++) {
        Point from = trace_point(a, i - 1), to = trace_point(a, i);
        Box step = box_grown(box_of_segment(from, to), LINE_CLEARANCE);
        bool close = false;
        for (guint j = 1; j < b->points->len && boxes_meet(step, near_b); j++) {
            Point c = trace_point(b, j - 1), d = trace_point(b, j);
            if (!boxes_meet(step, box_of_segment(c, d)))
                continue;
            if (ia2_segments_cross(from, to, c, d))
                cost += dense ? DENSE_CROSSING : CROSSING;
            close |= !dense && i > 1 && ia2_segment_distance(c, d, from) < LINE_CLEARANCE;
        }
        cost += close ? MIN(point_distance(from, to), 20) / 2 : 0;
    }
    return cost;
}

// An arrowhead is broader than its line.
bool ia2_trace_meets_label(const Trace *trace, Box label)
{
    guint last = trace->points->len - 1;
    Point tip = trace_point(trace, last), back = point_minus(trace_point(trace, last - 1), tip);
    Point base = point_plus(tip, point_times(back, 4.5 / point_distance(back, (Point){0, 0})));
    Box wider = {{label.low.x - 1.2, label.low.y}, {label.high.x + 1.2, label.high.y}};
    return ia2_box_distance(wider, base) < 1.9 || trace_meets_box(trace, box_grown(label, 1));
}

// Of an edge passing another's label. It is less confusing at the side than above or below.
static double passing_cost(const Trace *trace, Box label)
{
    Box near = box_grown(label, LABEL_CLEARANCE / 2);
    Box around = {{near.low.x, label.low.y - LABEL_CLEARANCE},
                  {near.high.x, label.high.y + LABEL_CLEARANCE}};
    if (!trace_meets_box(trace, around))
        return 0;
    return ia2_trace_meets_label(trace, label) ? CLASH : trace_meets_box(trace, near) ? 16 : 6;
}

double ia2_route_cost(const Scene *scene, guint edge, const Trace *trace, double limit)
{
    const Diagram *diagram = scene->diagram;
    const Edge *own = edge_at(diagram, edge);
    double cost = 0;
    for (guint i = 0; i < diagram->nodes->len && cost < limit; i++) {
        if (i == own->from || i == own->to)
            cost += trace_meets_node(scene, trace, i, -2) ? CLASH : 0;
        else if (trace_meets_node(scene, trace, i, 6))
            cost += trace_meets_node(scene, trace, i, 1.5) ? CLASH : 12;
    }
    for (guint i = 0; i < diagram->edges->len && cost < limit; i++)
        cost += i == edge ? 0 : passing_cost(trace, scene->labels[i]);
    for (guint i = 0; i <= diagram->edges->len && cost < limit; i++)
        cost += i == edge ? 0 : tangle_cost(trace, &scene->traces[i], is_dense(diagram));
    return cost;
}

double ia2_label_cost(const Scene *scene, guint edge, const Trace *trace, Point centre,
                      double limit)
{
    const Diagram *diagram = scene->diagram;
    Box box = label_box(scene, edge, centre);
    Box touched = box_grown(box, 1);
    Box near = {point_minus(box.low, LABEL_SPACING), point_plus(box.high, LABEL_SPACING)};
    double cost = ia2_trace_meets_label(trace, box) ? CLASH : 0;
    for (guint i = 0; i < diagram->nodes->len && cost < limit; i++)
        if (box_meets_node(scene, box, i, 3))
            cost += box_meets_node(scene, box, i, 1) ? CLASH : 2;
    for (guint i = 0; i < diagram->edges->len && cost < limit; i++)
        if (i != edge && boxes_meet(near, scene->labels[i]))
            cost += boxes_meet(touched, scene->labels[i]) ? CLASH : 9;
    for (guint i = 0; i <= diagram->edges->len && cost < limit; i++)
        cost += i == edge ? 0 : passing_cost(&scene->traces[i], box);
    return cost;
}
