// Points, boxes and cubic curves. The y axis points down; angles are in degrees and go
// anticlockwise on the page, as in TikZ.
#pragma once

#include <glib.h>
#include <math.h>
#include <stdbool.h>

typedef struct {
    double x, y;
} Point;

typedef struct {
    Point low, high;
} Box;

#define EMPTY_BOX ((Box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

static inline Point point_plus(Point a, Point b)
{
    return (Point){a.x + b.x, a.y + b.y};
}

static inline Point point_minus(Point a, Point b)
{
    return (Point){a.x - b.x, a.y - b.y};
}

static inline Point point_times(Point a, double factor)
{
    return (Point){a.x * factor, a.y * factor};
}

static inline double point_dot(Point a, Point b)
{
    return a.x * b.x + a.y * b.y;
}

static inline double point_distance(Point a, Point b)
{
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

// `length` away from `from`, at `angle`.
static inline Point point_towards(Point from, double angle, double length)
{
    return (Point){from.x + length * cos(angle * G_PI / 180),
                   from.y - length * sin(angle * G_PI / 180)};
}

static inline double angle_from(Point from, Point to)
{
    return atan2(from.y - to.y, to.x - from.x) * 180 / G_PI;
}

static inline Box box_around(Point centre, Point size)
{
    return (Box){point_minus(centre, point_times(size, 0.5)),
                 point_plus(centre, point_times(size, 0.5))};
}

static inline Box box_grown(Box box, double margin)
{
    return (Box){{box.low.x - margin, box.low.y - margin},
                 {box.high.x + margin, box.high.y + margin}};
}

static inline Box box_union(Box a, Box b)
{
    return (Box){{MIN(a.low.x, b.low.x), MIN(a.low.y, b.low.y)},
                 {MAX(a.high.x, b.high.x), MAX(a.high.y, b.high.y)}};
}

static inline Box box_of_segment(Point a, Point b)
{
    return box_union((Box){a, a}, (Box){b, b});
}

static inline Point box_size(Box box)
{
    return point_minus(box.high, box.low);
}

static inline bool boxes_meet(Box a, Box b)
{
    return a.low.x < b.high.x && b.low.x < a.high.x && a.low.y < b.high.y && b.low.y < a.high.y;
}

// 0 inside the box.
double ia2_box_distance(Box box, Point point);
double ia2_segment_distance(Point a, Point b, Point point);
bool ia2_segments_cross(Point a, Point b, Point c, Point d);
bool ia2_segment_meets_box(Point a, Point b, Box box);
// The point at `t`, from 0 to 1, of the curve with these four control points.
Point ia2_curve_point(const Point *curve, double t);
