// A counter changes by the same step in each round, so a comparison that is linear in counters
// changes its truth at a round that can be calculated.
#include "model/run/stride.h"

#include "ia2/model/linear.h"
#include "model/expr/pool.h"

typedef struct {
    Ia2Pool *pool;
    Ia2Store *store;
    const Ia2Transition *round;
    GHashTable *steps; // counter → its step, a number
    bool bounded;
    mpz_t rounds; // if bounded: how many rounds see every comparison as it is now
} Loop;

static bool varies(const Loop *loop, const Ia2Expr *expr)
{
    for (size_t i = 0; i < loop->round->update_count; i++)
        if (ia2_expr_mentions(expr, loop->round->updates[i].target))
            return true;
    return false;
}

// The number that an update adds to its target in every round; NULL if there is none.
static const Ia2Expr *step_of(const Loop *loop, const Ia2Update *update)
{
    if (!varies(loop, update->value) && update->target->sort <= IA2_SORT_BOOL) {
        const Ia2Expr *same = ia2_binary(loop->pool, IA2_EXPR_EQ, update->target, update->value);
        return ia2_store_holds(loop->store, same) ? ia2_integer(loop->pool, 0) : NULL;
    }
    if (update->target->sort != IA2_SORT_INT)
        return NULL;
    g_auto(Ia2Linear) change;
    ia2_linear_init(&change);
    ia2_linear_add(&change, update->value, 1);
    ia2_linear_add(&change, update->target, -1);
    const Ia2Expr *step = ia2_linear_expr(&change, loop->pool);
    return varies(loop, step) ? NULL : ia2_store_value(loop->store, step);
}

// How much `difference` changes in a round. Fails if that is not the same each time.
static bool slope_of(const Loop *loop, const Ia2Expr *difference, mpz_ptr slope)
{
    g_auto(Ia2Linear) linear;
    ia2_linear_init(&linear);
    ia2_linear_add(&linear, difference, 1);
    for (size_t i = 0; i < linear.summands->len; i++) {
        const Ia2Summand *summand = &g_array_index(linear.summands, Ia2Summand, i);
        const Ia2Expr *step = g_hash_table_lookup(loop->steps, summand->atom);
        if (step)
            mpz_addmul(slope, summand->factor, step->number);
        else if (varies(loop, summand->atom))
            return false;
    }
    return true;
}

// Bounds the rounds by the first in which `kind` of value + round·slope and 0 has another truth.
static void bound_by(Loop *loop, Ia2ExprKind kind, mpz_srcptr value, mpz_srcptr slope)
{
    const int heading = mpz_sgn(slope), sign = mpz_sgn(value);
    if (heading == 0 || heading == sign)
        return;
    const bool now = ia2_comparison_holds(kind, sign);
    const bool stops_at_zero =
        mpz_divisible_p(value, slope) && ia2_comparison_holds(kind, 0) != now;
    if (!stops_at_zero && ia2_comparison_holds(kind, heading) == now)
        return;
    mpz_t rounds;
    mpz_init(rounds);
    mpz_tdiv_q(rounds, value, slope);
    mpz_abs(rounds, rounds);
    mpz_add_ui(rounds, rounds, !stops_at_zero);
    if (!loop->bounded || mpz_cmp(rounds, loop->rounds) < 0)
        mpz_set(loop->rounds, rounds);
    loop->bounded = true;
    mpz_clear(rounds);
}

// Fails if the condition's future cannot be told.
static bool foresee(Loop *loop, const Ia2Expr *condition)
{
    const Ia2Expr *const *operands = condition->operands;
    if (!varies(loop, condition))
        return true;
    if (condition->kind == IA2_EXPR_SYMBOL)
        return g_hash_table_contains(loop->steps, condition);
    if (condition->kind == IA2_EXPR_NOT)
        return foresee(loop, operands[0]);
    if (ia2_expr_arity(condition) == 2 && operands[0]->sort == IA2_SORT_BOOL)
        return foresee(loop, operands[0]) && foresee(loop, operands[1]);
    if (!ia2_is_comparison(condition->kind) || operands[0]->sort != IA2_SORT_INT)
        return false;

    const Ia2Expr *difference = ia2_binary(loop->pool, IA2_EXPR_SUB, operands[0], operands[1]);
    mpz_t slope;
    mpz_init(slope);
    const bool steady = slope_of(loop, difference, slope);
    if (steady)
        bound_by(loop, condition->kind, ia2_store_number(loop->store, difference), slope);
    mpz_clear(slope);
    return steady;
}

static void advance(gpointer counter, gpointer step, gpointer data)
{
    Loop *loop = data;
    mpz_t value;
    mpz_init_set(value, ia2_store_number(loop->store, counter));
    mpz_addmul(value, loop->rounds, ((const Ia2Expr *)step)->number);
    ia2_store_set(loop->store, counter, value);
    mpz_clear(value);
}

static Ia2Stride take(Loop *loop)
{
    const Ia2Transition *round = loop->round;
    for (size_t i = 0; i < round->update_count; i++) {
        const Ia2Expr *step = step_of(loop, &round->updates[i]);
        if (step)
            g_hash_table_insert(loop->steps, (gpointer)round->updates[i].target, (gpointer)step);
    }
    if (!ia2_store_holds(loop->store, round->guard) || !foresee(loop, round->guard))
        return IA2_STRIDE_NONE;
    if (!loop->bounded)
        return IA2_STRIDE_ENDLESS;
    if (g_hash_table_size(loop->steps) < round->update_count)
        return IA2_STRIDE_NONE;
    g_hash_table_foreach(loop->steps, advance, loop);
    return IA2_STRIDE_TAKEN;
}

Ia2Stride ia2_stride(Ia2Pool *pool, Ia2Store *store, const Ia2Transition *round)
{
    g_autoptr(GHashTable) steps = g_hash_table_new(NULL, NULL);
    Loop loop = {.pool = pool, .store = store, .round = round, .steps = steps};
    mpz_init(loop.rounds);
    const Ia2Stride stride = take(&loop);
    mpz_clear(loop.rounds);
    return stride;
}
