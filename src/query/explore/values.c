#include "query/explore/values.h"

#include "ia2/model/linear.h"

GHashTable *ia2_values_new(const GArray *lengths)
{
    GHashTable *values = g_hash_table_new(NULL, NULL);
    for (guint i = 0; lengths && i < lengths->len; i++) {
        const Ia2Binding *length = &g_array_index(lengths, Ia2Binding, i);
        g_hash_table_insert(values, (void *)length->symbol, (void *)length->value);
    }
    return values;
}

static void insert_into(void *symbol, void *value, void *values)
{
    g_hash_table_insert(values, symbol, value);
}

GHashTable *ia2_values_copy(GHashTable *values)
{
    GHashTable *copy = ia2_values_new(NULL);
    g_hash_table_foreach(values, insert_into, copy);
    return copy;
}

// Larger tests are left as they are, since nobody reads them.
enum { LARGEST_TIDIED = 64 };

static const Ia2Expr *tidied(Ia2Pool *pool, const Ia2Expr *value);

// A comparison of `sum` with a number, with all constants on the right.
static const Ia2Expr *bounded(Ia2Pool *pool, Ia2ExprKind kind, const Ia2Expr *sum,
                              const Ia2Expr *number)
{
    g_auto(Ia2Linear) linear;
    ia2_linear_init(&linear);
    ia2_linear_add(&linear, sum, 1);
    const Ia2Expr *bound =
        ia2_binary(pool, IA2_EXPR_SUB, number, ia2_number(pool, linear.constant));
    mpz_set_ui(linear.constant, 0);
    return ia2_binary(pool, kind, ia2_linear_expr(&linear, pool), bound);
}

// As people write it: N > 1, rather than 0 < N - 1.
static const Ia2Expr *tidied_test(Ia2Pool *pool, const Ia2Expr *test)
{
    static const Ia2ExprKind MIRRORED[] = {
        [IA2_EXPR_EQ] = IA2_EXPR_EQ, [IA2_EXPR_NE] = IA2_EXPR_NE, [IA2_EXPR_LT] = IA2_EXPR_GT,
        [IA2_EXPR_LE] = IA2_EXPR_GE, [IA2_EXPR_GT] = IA2_EXPR_LT, [IA2_EXPR_GE] = IA2_EXPR_LE};
    if (test->kind < IA2_EXPR_EQ || test->kind > IA2_EXPR_OR || test->size > LARGEST_TIDIED)
        return test;
    const Ia2Expr *left = tidied(pool, test->operands[0]), *right = tidied(pool, test->operands[1]);
    if (left->kind == IA2_EXPR_NUMBER)
        return bounded(pool, MIRRORED[test->kind], right, left);
    return right->kind == IA2_EXPR_NUMBER ? bounded(pool, test->kind, left, right)
                                          : ia2_binary(pool, test->kind, left, right);
}

static const Ia2Expr *tidied(Ia2Pool *pool, const Ia2Expr *value)
{
    if (value->sort != IA2_SORT_INT || ia2_expr_arity(value) == 0)
        return tidied_test(pool, value);
    g_auto(Ia2Linear) sum;
    ia2_linear_init(&sum);
    ia2_linear_add(&sum, value, 1);
    const Ia2Expr *collected = ia2_linear_expr(&sum, pool);
    return collected->size <= value->size ? collected : value;
}

const Ia2Expr *ia2_values_of(Ia2Pool *pool, GHashTable *values, const Ia2Expr *expr)
{
    return expr ? tidied(pool, ia2_substitute(pool, expr, ia2_lookup_in_table, values)) : NULL;
}

static const Ia2Expr *value_after(Ia2Pool *pool, GHashTable *values,
                                  const Ia2Transition *transition, const Ia2Expr *expr)
{
    return ia2_values_of(pool, values,
                         ia2_substitute(pool, expr, ia2_lookup_update, (void *)transition));
}

Ia2Move ia2_values_move(Ia2Pool *pool, GHashTable *values, const Ia2Transition *transition)
{
    Ia2Move move = transition->move;
    move.index = value_after(pool, values, transition, move.index);
    if (!move.binds)
        move.value = value_after(pool, values, transition, move.value);
    return move;
}

void ia2_values_update(Ia2Pool *pool, GHashTable *values, const Ia2Transition *transition)
{
    g_autofree const Ia2Expr **results = g_new(const Ia2Expr *, transition->update_count);
    for (uint32_t i = 0; i < transition->update_count; i++)
        results[i] = ia2_values_of(pool, values, transition->updates[i].value);
    for (uint32_t i = 0; i < transition->update_count; i++)
        g_hash_table_insert(values, (void *)transition->updates[i].target, (void *)results[i]);
}

static void note_symbol(const Ia2Expr *symbol G_GNUC_UNUSED, void *ground)
{
    *(bool *)ground = false;
}

bool ia2_is_ground(const Ia2Expr *value)
{
    bool ground = value->size <= IA2_LARGEST_VALUE;
    if (ground)
        ia2_expr_visit_symbols(value, note_symbol, &ground);
    return ground;
}
