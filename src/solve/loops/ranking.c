// Suppose that a run comes to the head for ever. If a measure never grows, then from some time on
// it is constant, or else it is below any bound. If a condition never turns false, then from some
// time on it is true, or else it is always false. Each case rules out more ways round the loop and
// may let another clue settle, until no cycle is left. Lexicographic and multiphase ranking
// functions are both arguments of this kind.
#include "solve/loops/ranking.h"

#include "solve/loops/measure.h"

enum { MOST_CLUES_USED = 5 };

// A case: for each way, what is known of it from some time on. It is ff if the way is not taken.
typedef const Ia2Expr **Case;

typedef struct {
    const Ia2Body *body;
    const Ia2Clues *clues;
    bool invent; // linear measures are made up before the clues are tried
    Ia2Pool *pool;
    size_t count;    // of ways
    GPtrArray *used; // in any case so far
} Ranker;

// The blocks that the head leads to, or that lead to it, by the ways of a case.
static bool *connected(const Ranker *r, Case known, bool forwards)
{
    bool *found = g_new0(bool, r->body->blocks->count);
    found[r->body->head] = true;
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t i = 0; i < r->count; i++) {
            const Ia2Way *way = ia2_body_way(r->body, i);
            const size_t near = forwards ? way->from : way->exit->to;
            const size_t far = forwards ? way->exit->to : way->from;
            if (!ia2_is_false(known[i]) && found[near] && !found[far])
                grew = found[far] = true;
        }
    }
    return found;
}

// Rules out the ways that cannot be taken or lie on no cycle through the head. Counts the rest.
static size_t prune(const Ranker *r, Case known)
{
    const Ia2Expr *never = ia2_truth(r->pool, false);
    for (size_t i = 0; i < r->count; i++)
        if (ia2_body_can(r->body, ia2_body_way(r->body, i), known[i], NULL) == IA2_UNSAT)
            known[i] = never;
    g_autofree bool *ahead = connected(r, known, true), *behind = connected(r, known, false);
    size_t left = 0;
    for (size_t i = 0; i < r->count; i++) {
        const Ia2Way *way = ia2_body_way(r->body, i);
        if (!ahead[way->from] || !behind[way->exit->to])
            known[i] = never;
        left += !ia2_is_false(known[i]);
    }
    return left;
}

typedef enum { RISES, FALLS, STAYS, IS_LOW, ENDS_LOW } Motion;

// A true condition counts as low, and "stays" as staying false.
static const Ia2Expr *motion(const Ranker *r, const Ia2Way *way, const Ia2Expr *clue, Motion kind)
{
    Ia2Pool *pool = r->pool;
    const Ia2Expr *after = ia2_body_after(r->body, way, clue);
    if (clue->sort == IA2_SORT_BOOL) {
        const Ia2Expr *fails = ia2_not(pool, clue), *fails_after = ia2_not(pool, after);
        const Ia2Expr *const cases[] = {[RISES] = ia2_and(pool, clue, fails_after),
                                        [FALLS] = fails,
                                        [STAYS] = ia2_and(pool, fails, fails_after),
                                        [IS_LOW] = clue,
                                        [ENDS_LOW] = after};
        return cases[kind];
    }
    static const Ia2ExprKind relations[] = {IA2_EXPR_GT, IA2_EXPR_LT, IA2_EXPR_EQ};
    return kind == IS_LOW ? ia2_binary(pool, IA2_EXPR_LT, clue, ia2_integer(pool, IA2_LOW_MEASURE))
                          : ia2_binary(pool, relations[kind], after, clue);
}

static const Ia2Expr *refined(const Ranker *r, Case known, size_t way, const Ia2Expr *clue,
                              Motion kind)
{
    return ia2_is_false(known[way])
               ? known[way]
               : ia2_and(r->pool, known[way], motion(r, ia2_body_way(r->body, way), clue, kind));
}

static bool may(const Ranker *r, Case known, const Ia2Expr *clue, Motion kind)
{
    for (size_t i = 0; i < r->count; i++)
        if (ia2_body_can(r->body, ia2_body_way(r->body, i), refined(r, known, i, clue, kind),
                         NULL) != IA2_UNSAT)
            return true;
    return false;
}

// Whether the clue settles, and knowing how is news.
static bool helps(const Ranker *r, Case known, const Ia2Expr *clue)
{
    return !may(r, known, clue, RISES) && may(r, known, clue, FALLS) &&
           (clue->sort == IA2_SORT_INT || may(r, known, clue, ENDS_LOW));
}

typedef struct {
    const Ia2Expr *clue;
    Case cases[2];
    size_t left[2]; // the ways in each
} Split;

static Split split(const Ranker *r, Case known, const Ia2Expr *clue)
{
    Split result = {.clue = clue};
    for (size_t which = 0; which < 2; which++) {
        result.cases[which] = g_new(const Ia2Expr *, r->count);
        for (size_t i = 0; i < r->count; i++)
            result.cases[which][i] = refined(r, known, i, clue, which == 0 ? STAYS : IS_LOW);
        result.left[which] = prune(r, result.cases[which]);
    }
    return result;
}

static void split_clear(Split *split)
{
    g_free(split->cases[0]);
    g_free(split->cases[1]);
}

// The split that leaves the fewest ways, by a clue that `path` does not have. Its clue may be NULL.
static Split best_split(const Ranker *r, Case known, GPtrArray *path)
{
    const Ia2Expr *invented = r->invent ? ia2_linear_measure(r->body, known) : NULL;
    if (invented && helps(r, known, invented))
        return split(r, known, invented);
    Split best = {.left = {SIZE_MAX}};
    const GPtrArray *measures = r->clues->measures, *conditions = r->clues->conditions;
    for (size_t i = 0; i < measures->len + conditions->len && best.left[0] + best.left[1] > 0;
         i++) {
        const Ia2Expr *clue =
            i < measures->len ? measures->pdata[i] : conditions->pdata[i - measures->len];
        if (g_ptr_array_find(path, clue, NULL) || !helps(r, known, clue))
            continue;
        Split next = split(r, known, clue);
        const bool better = next.left[0] + next.left[1] < best.left[0] + best.left[1];
        split_clear(better ? &best : &next);
        best = better ? next : best;
    }
    return best;
}

// Whether no run stays in a case that has ways left. `path` has the clues that led to it.
static bool refute(const Ranker *r, Case known, GPtrArray *path)
{
    if (path->len == MOST_CLUES_USED)
        return false;
    Split best = best_split(r, known, path);
    if (!best.clue)
        return false;
    ia2_add_once(best.clue, r->used);
    g_ptr_array_add(path, (gpointer)best.clue);
    bool refuted = true;
    for (size_t which = 0; which < 2 && refuted; which++)
        refuted = best.left[which] == 0 || refute(r, best.cases[which], path);
    g_ptr_array_set_size(path, (gint)path->len - 1);
    split_clear(&best);
    return refuted;
}

GPtrArray *ia2_rank(const Ia2Body *body, const Ia2Clues *clues, bool invent)
{
    g_autoptr(GPtrArray) used = g_ptr_array_new();
    g_autoptr(GPtrArray) path = g_ptr_array_new();
    const Ranker r = {body, clues, invent, body->blocks->pool, body->ways->len, used};
    g_autofree Case known = g_new(const Ia2Expr *, r.count);
    for (size_t i = 0; i < r.count; i++)
        known[i] = ia2_truth(r.pool, !ia2_body_way(body, i)->leaves);
    return prune(&r, known) == 0 || refute(&r, known, path) ? g_steal_pointer(&used) : NULL;
}
