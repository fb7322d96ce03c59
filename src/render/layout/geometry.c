#include "render/layout/geometry.h"

double ia2_box_distance(Box box, Point point)
{
    Point nearest = {CLAMP(point.x, box.low.x, box.high.x), CLAMP(point.y, box.low.y, box.high.y)};
    return point_distance(nearest, point);
}

double ia2_segment_distance(Point a, Point b, Point point)
{
    Point along = point_minus(b, a), across = point_minus(point, a);
    double square = along.x * along.x + along.y * along.y;
    double t = square > 0 ? (along.x * across.x + along.y * across.y) / square : 0;
    return point_distance(point_plus(a, point_times(along, CLAMP(t, 0, 1))), point);
}

// On which side of the line through `a` and `b` the point lies.
static bool side(Point a, Point b, Point point)
{
    return (b.x - a.x) * (point.y - a.y) > (b.y - a.y) * (point.x - a.x);
}

bool ia2_segments_cross(Point a, Point b, Point c, Point d)
{
    return side(a, b, c) != side(a, b, d) && side(c, d, a) != side(c, d, b);
}

bool ia2_segment_meets_box(Point a, Point b, Box box)
{
    if (!boxes_meet(box_of_segment(a, b), box))
        return false;
    bool first = side(a, b, box.low);
    return side(a, b, box.high) != first || side(a, b, (Point){box.low.x, box.high.y}) != first ||
           side(a, b, (Point){box.high.x, box.low.y}) != first;
}

Point ia2_curve_point(const Point *curve, double t)
{
    double u = 1 - t;
    const double weights[] = {u * u * u, 3 * u * u * t, 3 * u * t * t, t * t * t};
    Point point = {0, 0};
    for (size_t i = 0; i < 4; i++)
        point = point_plus(point, point_times(curve[i], weights[i]));
    return point;
}
