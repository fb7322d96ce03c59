// Each edge in turn takes the cheapest of a few routes and places for its label, given where the
// others are. What dot gave it is always among the choices, so nothing gets worse.
#include "render/layout/polish.h"

#include "render/layout/scene.h"

#define MARGIN 5.0
#define BEND_COST 8.0
#define SPLINE_COST 22.0
#define LOOSE_LABEL_COST 12.0

enum { MOST_PASSES = 4 };

// The search for one edge.
typedef struct {
    Scene *scene;
    guint index;
    const Edge *edge;
    Box bounds; // of the first layout; to leave them makes the figure larger
    Trace trace;
    Route best;
    double best_cost;
} Search;

static double overhang(Box bounds, Box box)
{
    Point more = point_minus(box_size(box_union(bounds, box)), box_size(bounds));
    return 0.15 * more.x + 0.03 * more.y;
}

// `route` has been traced, and `cost` is what it costs apart from its label's surroundings.
static void try_label(Search *search, Route route, LabelPlace place, double cost)
{
    cost += overhang(search->bounds, box_around(place.centre, search->edge->label.size));
    if (cost >= search->best_cost)
        return;
    cost += ia2_label_cost(search->scene, search->index, &search->trace, place.centre,
                           search->best_cost - cost);
    if (cost < search->best_cost) {
        search->best = route;
        search->best.label = place;
        search->best_cost = cost;
    }
}

// Tries each side of one point of the route. A label belongs to the middle of its edge, and rather
// above than below, rather to the right than to the left.
static void try_sides(Search *search, Route route, LabelPlace place, Point middle, double cost)
{
    static const int SIDES[][2] = {{0, -1}, {1, 0},   {0, 1}, {-1, 0},
                                   {1, -1}, {-1, -1}, {1, 1}, {-1, 1}};
    const Point *curve = control_points(search->scene->layout, &route) + 3 * (size_t)place.curve;
    Point point = ia2_curve_point(curve, place.t);
    cost += 0.05 * point_distance(point, middle);
    if (cost >= search->best_cost)
        return;
    Point half = point_times(padded_size(&search->edge->label, LABEL_PADDING), 0.5);
    Point along = point_minus(point, ia2_curve_point(curve, place.t - 0.02));
    along = point_times(along, 1 / MAX(point_distance(along, (Point){0, 0}), 1e-9));
    Point bulge = point_minus(point_plus(curve[1], curve[2]), point_plus(curve[0], curve[3]));
    for (size_t i = 0; i < G_N_ELEMENTS(SIDES); i++) {
        place.right = SIDES[i][0];
        place.below = SIDES[i][1];
        bool corner = place.right && place.below;
        for (int gap = place.below ? 0 : 2; gap <= (corner ? 0 : 6); gap += 2) {
            place.gap = gap;
            Point offset = {place.right * (half.x + gap), place.below * (half.y + gap)};
            place.centre = point_plus(point, offset);
            Point off_middle = point_minus(place.centre, middle);
            double slid = fabs(off_middle.x * along.x + off_middle.y * along.y);
            double awkward = 0.08 * slid + 0.3 * gap + 0.7 * corner + 1.2 * (place.below > 0) +
                             0.3 * (place.right < 0);
            // The hollow side of an arc faces other edges, such as its twin.
            awkward += offset.x * bulge.x + offset.y * bulge.y < -1 ? 3 : 0;
            if (cost + awkward < search->best_cost)
                try_label(search, route, place, cost + awkward);
        }
    }
}

static Point middle_of(const Trace *trace)
{
    const Point *points = (const Point *)trace->points->data;
    double left = ia2_trace_length(trace) / 2;
    guint i = 0;
    for (; i + 2 < trace->points->len && point_distance(points[i], points[i + 1]) < left; i++)
        left -= point_distance(points[i], points[i + 1]);
    return point_towards(points[i], angle_from(points[i], points[i + 1]), left);
}

static void try_route(Search *search, Route route, double cost)
{
    static const double POSITIONS[] = {0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8};
    if (cost >= search->best_cost)
        return;
    ia2_trace_route(&search->trace, search->scene->layout, &route);
    cost += overhang(search->bounds, search->trace.box);
    cost += ia2_route_cost(search->scene, search->index, &search->trace, search->best_cost - cost);
    if (cost >= search->best_cost)
        return;
    if (!has_label(search->edge)) {
        search->best = route;
        search->best_cost = cost;
        return;
    }
    Point middle = middle_of(&search->trace);
    if (route.kind == ROUTE_SPLINE)
        try_label(search, route, route.label, cost + LOOSE_LABEL_COST);
    for (size_t i = 0; i < G_N_ELEMENTS(POSITIONS); i++)
        for (guint curve = 0; curve < curve_count(&route); curve++)
            try_sides(search, route, (LabelPlace){true, curve, .t = POSITIONS[i]}, middle, cost);
}

static void try_shape(Search *search, RouteKind kind, int out, int in, double cost)
{
    const Scene *scene = search->scene;
    if (cost < search->best_cost)
        try_route(search,
                  ia2_layout_route(scene->diagram, scene->layout, search->edge, kind, out, in),
                  cost);
}

static void try_loops(Search *search)
{
    static const int DIRECTIONS[] = {90, 0, 270, 180, 45, 135, 315, 225};
    for (size_t i = 0; i < G_N_ELEMENTS(DIRECTIONS); i++)
        try_shape(search, ROUTE_LOOP, DIRECTIONS[i] + 30, (DIRECTIONS[i] + 330) % 360,
                  0.5 * (double)i);
}

// Curves that leave and arrive along the points of the compass.
static void try_angles(Search *search)
{
    const Layout *layout = search->scene->layout;
    double straight =
        angle_from(centre_at(layout, search->edge->from), centre_at(layout, search->edge->to));
    for (int out = 0; out < 360; out += 45) {
        for (int in = 0; in < 360; in += 45) {
            double leaves = remainder(out - straight, 360);
            double arrives = remainder(straight + 180 - in, 360);
            // The two turns of an even arc are equal.
            if (fabs(leaves) <= 90 && fabs(arrives) <= 90)
                try_shape(search, ROUTE_ANGLES, out, in,
                          BEND_COST + 2 + 0.05 * (fabs(leaves) + fabs(arrives)) +
                              0.08 * fabs(leaves - arrives));
        }
    }
}

static void try_open_routes(Search *search)
{
    static const int BENDS[] = {20, 12, 30, 45, 60, 80};
    // Two edges between the same nodes look best as a matching pair of arcs.
    const Diagram *diagram = search->scene->diagram;
    const Edge *twin = ia2_twin_of(diagram, search->edge);
    const Route *other =
        twin ? route_at(search->scene->layout, (guint)(twin - edge_at(diagram, 0))) : NULL;
    try_shape(search, ROUTE_STRAIGHT, 0, 0, twin ? BEND_COST : 0);
    for (size_t i = 0; i < G_N_ELEMENTS(BENDS); i++) {
        double cost = twin ? 0.1 * abs(BENDS[i] - 20) : BEND_COST + 0.08 * BENDS[i];
        if (other && other->kind == ROUTE_BEND && abs(other->out) != BENDS[i])
            cost += 2;
        try_shape(search, ROUTE_BEND, BENDS[i], 0, cost);
        try_shape(search, ROUTE_BEND, -BENDS[i], 0, cost);
    }
    if (search->best_cost > BEND_COST)
        try_angles(search);
}

static double improve(Scene *scene, guint index, const Route *from_dot, Box bounds)
{
    Search search = {scene,     index,   edge_at(scene->diagram, index), bounds, ia2_trace_new(),
                     *from_dot, INFINITY};
    if (search.edge->from == search.edge->to)
        try_loops(&search);
    else
        try_open_routes(&search);
    if (from_dot->kind == ROUTE_SPLINE)
        try_route(&search, *from_dot, SPLINE_COST);
    ia2_scene_set_route(scene, index, &search.best);
    ia2_trace_clear(&search.trace);
    return search.best_cost;
}

static double improve_all(const Diagram *diagram, Layout *layout)
{
    g_auto(Scene) scene = ia2_scene_new(diagram, layout);
    g_autoptr(GArray) from_dot = g_array_copy(layout->routes);
    Box bounds = ia2_scene_bounds(&scene);
    // A label that lies on its edge has no place yet, and must not push others away.
    for (guint i = 0; i < diagram->edges->len; i++)
        if (route_at(layout, i)->kind != ROUTE_SPLINE)
            scene.labels[i] = EMPTY_BOX;
    double total = INFINITY;
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        double before = total;
        total = 0;
        layout->crowded = false;
        for (guint i = 0; i < diagram->edges->len; i++) {
            double cost = improve(&scene, i, &g_array_index(from_dot, Route, i), bounds);
            layout->crowded |= cost >= CLASH;
            total += cost;
        }
        if (fabs(before - total) < 0.01 * total + 0.1)
            break;
    }
    return total;
}

double ia2_polish(const Diagram *diagram, Layout *layout)
{
    double cost = improve_all(diagram, layout);
    ia2_frame(diagram, layout);
    return cost;
}

void ia2_frame(const Diagram *diagram, Layout *layout)
{
    g_auto(Scene) scene = ia2_scene_new(diagram, layout);
    Box bounds = box_grown(ia2_scene_bounds(&scene), MARGIN);
    Point shift = {-round(bounds.low.x), -round(bounds.low.y)};
    ia2_layout_move(layout, (Point){1, 1}, shift);
    layout->size = (Point){round(bounds.high.x + shift.x), round(bounds.high.y + shift.y)};
}
