// Subtrees are pushed together until their outlines nearly touch, as Reingold and Tilford do.
// "Across" runs along a generation, and "along" from a parent to its children.
#include "render/layout/tree.h"

#define SIBLING_GAP 8.0
#define GENERATION_GAP 14.0
// Generations move apart, within a bound, so that no branch is flatter than this.
#define FLATTEST 0.14
#define WIDEST_GAP 60.0

// What one generation of a subtree covers, measured across from its root.
typedef struct {
    double low, high;
} Extent;

typedef struct {
    guint parent, depth;
    GArray *children; // their indices, in order
    GArray *outline;  // an Extent for each generation, the root's first
    double across;    // from its parent at first, and in the end from the origin
} Member;

// Of a size or a point, with x across and y along; or the other way round.
static Point turned(Point point, Plan plan)
{
    return plan.down ? point : (Point){point.y, point.x};
}

// One more member, the last, is the parent of the roots.
static Member *family_of(const Diagram *diagram)
{
    guint count = diagram->nodes->len;
    Member *members = g_new0(Member, count + 1);
    for (guint i = 0; i <= count; i++)
        members[i] = (Member){.parent = count,
                              .children = g_array_new(false, false, sizeof(guint)),
                              .outline = g_array_new(false, false, sizeof(Extent))};
    for (guint i = diagram->edges->len; i-- > 0;)
        members[edge_at(diagram, i)->to].parent = edge_at(diagram, i)->from;
    for (guint i = 0; i < count; i++) {
        members[i].depth = members[i].parent == count ? 0 : members[members[i].parent].depth + 1;
        g_array_append_val(members[members[i].parent].children, i);
    }
    return members;
}

// Adds a subtree after those in `outline`, and returns where its root comes to stand.
static double push_against(GArray *outline, const GArray *subtree)
{
    Extent *have = (Extent *)outline->data;
    const Extent *added = (const Extent *)subtree->data;
    guint shared = MIN(outline->len, subtree->len);
    double place = 0;
    for (guint i = 0; i < shared; i++)
        place = MAX(place, have[i].high + SIBLING_GAP - added[i].low);
    for (guint i = 0; i < shared; i++)
        have[i].high = added[i].high + place;
    for (guint i = shared; i < subtree->len; i++)
        g_array_append_vals(outline, &(Extent){added[i].low + place, added[i].high + place}, 1);
    return place;
}

static void gather_children(Member *members, guint parent, double breadth)
{
    const GArray *children = members[parent].children;
    GArray *outline = members[parent].outline;
    double last = 0;
    for (guint i = 0; i < children->len; i++) {
        Member *child = &members[g_array_index(children, guint, i)];
        last = child->across = push_against(outline, child->outline);
        g_clear_pointer(&child->outline, g_array_unref);
    }
    for (guint i = 0; i < children->len; i++)
        members[g_array_index(children, guint, i)].across -= last / 2;
    for (guint i = 0; i < outline->len; i++) {
        g_array_index(outline, Extent, i).low -= last / 2;
        g_array_index(outline, Extent, i).high -= last / 2;
    }
    g_array_prepend_vals(outline, &(Extent){-breadth / 2, breadth / 2}, 1);
}

// Where each generation begins. The caller frees them.
static double *place_generations(const Diagram *diagram, const Member *members, Plan plan)
{
    guint count = diagram->nodes->len;
    g_autofree double *thickness = g_new0(double, count);
    g_autofree double *gaps = g_new0(double, count);
    for (guint i = 0; i < count; i++)
        thickness[members[i].depth] =
            MAX(thickness[members[i].depth], turned(node_at(diagram, i)->size, plan).y);
    for (guint i = 0; i < diagram->edges->len; i++) {
        const Member *from = &members[edge_at(diagram, i)->from];
        const Member *to = &members[edge_at(diagram, i)->to];
        gaps[to->depth] = MAX(gaps[to->depth], FLATTEST * fabs(to->across - from->across));
    }
    double *starts = g_new0(double, count);
    for (guint depth = 1; depth < count; depth++)
        starts[depth] = starts[depth - 1] + thickness[depth - 1] +
                        CLAMP(gaps[depth], GENERATION_GAP, WIDEST_GAP);
    return starts;
}

Layout *ia2_tree_layout(const Diagram *diagram, Plan plan)
{
    guint count = diagram->nodes->len;
    g_autofree Member *members = family_of(diagram);
    for (guint i = count; i-- > 0;)
        gather_children(members, i, turned(node_at(diagram, i)->size, plan).x);
    gather_children(members, count, 0);
    for (guint i = 0; i < count; i++)
        members[i].across += members[members[i].parent].across;

    Layout *layout = ia2_layout_new(plan);
    g_autofree double *starts = place_generations(diagram, members, plan);
    for (guint i = 0; i < count; i++) {
        Point centre = {
            round(members[i].across),
            round(starts[members[i].depth] + turned(node_at(diagram, i)->size, plan).y / 2)};
        centre = turned(centre, plan);
        g_array_append_val(layout->centres, centre);
    }
    for (guint i = 0; i < diagram->edges->len; i++) {
        Route route = ia2_layout_route(diagram, layout, edge_at(diagram, i), ROUTE_BRANCH,
                                       plan.down ? 270 : 0, plan.down ? 90 : 180);
        g_array_append_val(layout->routes, route);
    }
    for (guint i = 0; i <= count; i++)
        g_array_unref(members[i].children);
    g_array_unref(members[count].outline);
    return layout;
}
