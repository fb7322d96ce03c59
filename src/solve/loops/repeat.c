// The calculus of finite differences: Δe is what a round adds to e. If Δ, applied a few times,
// takes every register to 0, Newton's formula gives their values after any number of rounds.
#include "solve/loops/repeat.h"

#include "solve/logic/facts.h"

enum { MAX_CASES = 4, MAX_TRIALS = 200 };

typedef struct {
    Ia2Reasoner *reasoner;
    Ia2Transition round;
    GArray *repeats;
    unsigned cases, trials;
} Loop;

static const Ia2Expr *after_round(Loop *loop, const Ia2Expr *expr)
{
    return ia2_normal_after(loop->reasoner, expr, ia2_lookup_update, &loop->round);
}

static bool is_steady(Loop *loop, const Ia2Expr *expr)
{
    return after_round(loop, expr) == expr;
}

static const Ia2Expr *difference(Loop *loop, const Ia2Expr *expr)
{
    return ia2_normal_binary(loop->reasoner, IA2_EXPR_SUB, after_round(loop, expr), expr);
}

static bool grow(Loop *loop, const Ia2Expr *expr, Ia2Growth *growth)
{
    growth->target = expr;
    for (size_t i = 0; i < IA2_MAX_DEGREE; i++)
        expr = growth->differences[i] = difference(loop, expr);
    return is_steady(loop, expr);
}

// A register that is overwritten, as in `last := i`, keeps pace with its new value from the second
// round on. Makes the update say so, and returns the condition that it has begun to; else tt.
static const Ia2Expr *settle(Loop *loop, Ia2Update *update)
{
    Ia2Reasoner *reasoner = loop->reasoner;
    const Ia2Expr *written = update->value;
    if (ia2_expr_mentions(written, update->target))
        return ia2_truth(reasoner->pool, true);
    if (is_steady(loop, written))
        update->value = update->target;
    else if (written->sort == IA2_SORT_INT && is_steady(loop, difference(loop, written)))
        update->value =
            ia2_normal_binary(reasoner, IA2_EXPR_ADD, update->target, difference(loop, written));
    return ia2_normal_binary(reasoner, IA2_EXPR_EQ, update->value, written);
}

// Fills in the growths, and the guard that they need.
static bool solve_updates(Loop *loop, Ia2Repeat *repeat)
{
    Ia2Pool *pool = loop->reasoner->pool;
    const uint32_t count = loop->round.update_count;
    Ia2Update *updates = (Ia2Update *)ia2_updates(pool, loop->round.updates, count);
    loop->round.updates = updates;
    repeat->guard = ia2_truth(pool, true);
    // Twice, since one overwritten register may follow another.
    for (uint32_t i = 0; i < 2 * count; i++)
        repeat->guard = ia2_and(pool, repeat->guard, settle(loop, &updates[i % count]));

    Ia2Growth *growths = ia2_pool_alloc(pool, count * sizeof *growths);
    repeat->growths = growths;
    for (uint32_t i = 0; i < count; i++) {
        const Ia2Expr *target = updates[i].target;
        if (updates[i].value != target &&
            (target->sort != IA2_SORT_INT || !grow(loop, target, &growths[repeat->growth_count++])))
            return false;
    }
    return true;
}

// The conditions that have yet to be kept true through the rounds.
typedef struct Agenda Agenda;
struct Agenda {
    const Ia2Expr *condition;
    const Agenda *rest;
};

static void keep_all(Loop *loop, Ia2Repeat repeat, const Agenda *agenda);

static void keep(Loop *loop, Ia2Repeat repeat, const Ia2Expr *condition, const Agenda *rest)
{
    keep_all(loop, repeat, &(Agenda){condition, rest});
}

static Ia2Repeat limited(Loop *loop, Ia2Repeat repeat, const Ia2Expr *slack, const Ia2Expr *slope)
{
    Ia2Pool *pool = loop->reasoner->pool;
    // Not slack / speed + 1: Z3 cannot see that (N − M) / M + 1 is N / M.
    const Ia2Expr *limit =
        ia2_binary(pool, IA2_EXPR_DIV, ia2_binary(pool, IA2_EXPR_SUB, slack, slope),
                   ia2_unary(pool, IA2_EXPR_NEG, slope));
    if (repeat.limit) {
        const Ia2Expr *least[] = {ia2_binary(pool, IA2_EXPR_LT, limit, repeat.limit), limit,
                                  repeat.limit};
        limit = ia2_operation(pool, IA2_EXPR_ITE, least);
    }
    repeat.limit = ia2_normal(loop->reasoner, limit);
    return repeat;
}

// `slack` ≥ 0 lasts while the slack does not fall, or until it is used up at a steady rate.
static void keep_slack(Loop *loop, Ia2Repeat repeat, const Ia2Expr *slack, const Agenda *rest)
{
    Ia2Reasoner *reasoner = loop->reasoner;
    Ia2Growth growth;
    if (!grow(loop, slack, &growth))
        return;
    const Ia2Expr *slope = growth.differences[0];
    const Ia2Expr *zero = ia2_integer(reasoner->pool, 0);
    keep(loop, repeat, ia2_normal_binary(reasoner, IA2_EXPR_GE, slope, zero), rest);
    if (is_steady(loop, slope))
        keep(loop, limited(loop, repeat, slack, slope),
             ia2_normal_binary(reasoner, IA2_EXPR_LT, slope, zero), rest);
}

static void keep_fact(Loop *loop, Ia2Repeat repeat, Ia2Fact fact, const Agenda *rest)
{
    Ia2Reasoner *reasoner = loop->reasoner;
    const Ia2Expr *term = fact.term;
    if (fact.relation == IA2_EXPR_NE) {
        keep(loop, repeat, ia2_normal_binary(reasoner, IA2_EXPR_LT, term, fact.limit), rest);
        keep(loop, repeat, ia2_normal_binary(reasoner, IA2_EXPR_GT, term, fact.limit), rest);
    } else if (fact.relation == IA2_EXPR_GE) {
        keep_slack(loop, repeat, ia2_normal_binary(reasoner, IA2_EXPR_SUB, term, fact.limit), rest);
    } else if (fact.relation == IA2_EXPR_LE) {
        keep_slack(loop, repeat, ia2_normal_binary(reasoner, IA2_EXPR_SUB, fact.limit, term), rest);
    }
}

static void record(Loop *loop, Ia2Repeat repeat)
{
    Ia2Reasoner *reasoner = loop->reasoner;
    g_autoptr(GArray) facts = ia2_facts_new();
    ia2_facts_add(reasoner->pool, facts, repeat.guard);
    if (!ia2_facts_tidy(reasoner, facts) || ia2_facts_decide(reasoner, facts) == IA2_UNSAT)
        return;
    repeat.guard = ia2_facts_expr(reasoner->pool, facts);
    g_array_append_val(loop->repeats, repeat);
    loop->cases++;
}

static void keep_all(Loop *loop, Ia2Repeat repeat, const Agenda *agenda)
{
    Ia2Pool *pool = loop->reasoner->pool;
    if (loop->cases == MAX_CASES || ++loop->trials > MAX_TRIALS || ia2_is_false(repeat.guard))
        return;
    if (!agenda) {
        record(loop, repeat);
        return;
    }
    const Ia2Expr *condition = agenda->condition;
    const Ia2Expr *const *parts = condition->operands;
    if (condition->kind == IA2_EXPR_AND) {
        keep(loop, repeat, parts[0], &(Agenda){parts[1], agenda->rest});
    } else if (is_steady(loop, condition)) {
        repeat.guard = ia2_and(pool, repeat.guard, condition);
        keep_all(loop, repeat, agenda->rest);
    } else if (condition->kind == IA2_EXPR_OR) {
        keep(loop, repeat, parts[0], agenda->rest);
        keep(loop, repeat, parts[1], agenda->rest);
    } else {
        repeat.guard = ia2_and(pool, repeat.guard, condition);
        keep_fact(loop, repeat, ia2_fact(pool, condition), agenda->rest);
    }
}

void ia2_find_repeats(Ia2Reasoner *reasoner, const Ia2Transition *round, GArray *repeats)
{
    Loop loop = {.reasoner = reasoner, .round = *round, .repeats = repeats};
    Ia2Repeat repeat = {0};
    if (solve_updates(&loop, &repeat))
        keep(&loop, repeat, round->guard, NULL);
}

static const Ia2Expr *grown(Ia2Reasoner *reasoner, const Ia2Growth *growth, const Ia2Expr *count)
{
    Ia2Pool *pool = reasoner->pool;
    const Ia2Expr *sum = growth->target;
    const Ia2Expr *falling = ia2_integer(pool, 1); // n·(n − 1)·…
    for (long i = 0, factorial = 1; i < IA2_MAX_DEGREE; i++, factorial *= i + 1) {
        falling = ia2_binary(pool, IA2_EXPR_MUL, falling,
                             ia2_binary(pool, IA2_EXPR_SUB, count, ia2_integer(pool, i)));
        const Ia2Expr *binomial =
            ia2_binary(pool, IA2_EXPR_DIV, falling, ia2_integer(pool, factorial));
        if (growth->differences[i] != ia2_integer(pool, 0))
            sum = ia2_binary(pool, IA2_EXPR_ADD, sum,
                             ia2_binary(pool, IA2_EXPR_MUL, binomial, growth->differences[i]));
    }
    return ia2_normal(reasoner, sum);
}

Ia2Transition ia2_repeat_transition(Ia2Reasoner *reasoner, const Ia2Repeat *repeat,
                                    Ia2StateId state, const Ia2Expr *count)
{
    Ia2Update *updates = ia2_pool_alloc(reasoner->pool, repeat->growth_count * sizeof *updates);
    for (uint32_t i = 0; i < repeat->growth_count; i++)
        updates[i] =
            (Ia2Update){repeat->growths[i].target, grown(reasoner, &repeat->growths[i], count)};
    return (Ia2Transition){.from = state,
                           .to = state,
                           .guard = repeat->guard,
                           .updates = updates,
                           .update_count = repeat->growth_count};
}
