#include "solve/logic/normal.h"

#include "ia2/model/linear.h"

static const Ia2Expr *normal_sum(Ia2Pool *pool, const Ia2Expr *expr)
{
    g_auto(Ia2Linear) linear;
    ia2_linear_init(&linear);
    ia2_linear_add(&linear, expr, 1);
    ia2_linear_sort(&linear);
    return ia2_linear_expr(&linear, pool);
}

// Takes the multiples of a constant divisor out of the dividend: (2·X + Y + 3) / 2 is
// X + 1 + (Y + 1) / 2, and the remainder is (Y + 1) % 2.
static const Ia2Expr *normal_division(Ia2Pool *pool, const Ia2Expr *expr)
{
    const Ia2Expr *divisor = expr->operands[1];
    if (divisor->kind != IA2_EXPR_NUMBER || mpz_sgn(divisor->number) <= 0)
        return expr;
    g_auto(Ia2Linear) rest;
    g_auto(Ia2Linear) whole;
    ia2_linear_init(&rest);
    ia2_linear_init(&whole);
    ia2_linear_add(&rest, expr->operands[0], 1);
    ia2_linear_add(&whole, expr->operands[0], 1);
    mpz_fdiv_qr(whole.constant, rest.constant, rest.constant, divisor->number);
    for (guint i = 0; i < rest.summands->len; i++) {
        mpz_ptr factor = ia2_summand(&whole, i)->factor;
        if (mpz_divisible_p(factor, divisor->number)) {
            mpz_divexact(factor, factor, divisor->number);
            mpz_set_ui(ia2_summand(&rest, i)->factor, 0);
        } else {
            mpz_set_ui(factor, 0);
        }
    }
    const Ia2Expr *dividend = normal_sum(pool, ia2_linear_expr(&rest, pool));
    const Ia2Expr *part = ia2_binary(pool, expr->kind, dividend, divisor);
    if (expr->kind == IA2_EXPR_MOD)
        return part;
    return normal_sum(pool, ia2_binary(pool, IA2_EXPR_ADD, ia2_linear_expr(&whole, pool), part));
}

// The greatest common divisor of the factors, with the sign of the first.
static void common_factor(mpz_t common, const Ia2Linear *linear)
{
    int sign = 0;
    for (guint i = 0; i < linear->summands->len; i++) {
        mpz_gcd(common, common, ia2_summand(linear, i)->factor);
        sign = sign ? sign : mpz_sgn(ia2_summand(linear, i)->factor);
    }
    mpz_mul_si(common, common, sign);
}

// Divides `linear relation 0` through by `common`.
static Ia2Fact divide(Ia2Pool *pool, Ia2Linear *linear, Ia2ExprKind relation, mpz_srcptr common)
{
    const bool ordered = relation == IA2_EXPR_LE || relation == IA2_EXPR_GE;
    if (!ordered && !mpz_divisible_p(linear->constant, common))
        return ia2_fact(pool, ia2_truth(pool, relation == IA2_EXPR_NE));
    if (ordered && mpz_sgn(common) < 0)
        relation = relation == IA2_EXPR_LE ? IA2_EXPR_GE : IA2_EXPR_LE;
    mpz_neg(linear->constant, linear->constant);
    (relation == IA2_EXPR_GE ? mpz_cdiv_q : mpz_fdiv_q)(linear->constant, linear->constant, common);
    const Ia2Expr *limit = ia2_number(pool, linear->constant);
    mpz_set_ui(linear->constant, 0);
    for (guint i = 0; i < linear->summands->len; i++)
        mpz_divexact(ia2_summand(linear, i)->factor, ia2_summand(linear, i)->factor, common);
    return (Ia2Fact){ia2_linear_expr(linear, pool), limit, relation};
}

static Ia2Fact comparison_fact(Ia2Pool *pool, const Ia2Expr *comparison)
{
    Ia2ExprKind relation = comparison->kind;
    const bool strict = relation == IA2_EXPR_LT || relation == IA2_EXPR_GT;
    const Ia2Expr *const *sides = comparison->operands;
    if (!strict && sides[0]->kind == IA2_EXPR_SYMBOL && sides[1]->kind == IA2_EXPR_NUMBER)
        return (Ia2Fact){sides[0], sides[1], relation};

    g_auto(Ia2Linear) linear;
    ia2_linear_init(&linear);
    ia2_linear_add(&linear, sides[0], 1);
    ia2_linear_add(&linear, sides[1], -1);
    ia2_linear_sort(&linear);
    if (strict) {
        (relation == IA2_EXPR_LT ? mpz_add_ui : mpz_sub_ui)(linear.constant, linear.constant, 1);
        relation = relation == IA2_EXPR_LT ? IA2_EXPR_LE : IA2_EXPR_GE;
    }
    mpz_t common;
    mpz_init(common);
    common_factor(common, &linear);
    const Ia2Fact fact =
        mpz_sgn(common) != 0
            ? divide(pool, &linear, relation, common)
            : ia2_fact(pool, ia2_binary(pool, relation, ia2_number(pool, linear.constant),
                                        ia2_integer(pool, 0)));
    mpz_clear(common);
    return fact;
}

Ia2Fact ia2_fact(Ia2Pool *pool, const Ia2Expr *condition)
{
    if (ia2_compares_integers(condition))
        return comparison_fact(pool, condition);
    const bool denied = condition->kind == IA2_EXPR_NOT;
    return (Ia2Fact){denied ? condition->operands[0] : condition, ia2_truth(pool, !denied),
                     IA2_EXPR_EQ};
}

const Ia2Expr *ia2_fact_expr(Ia2Pool *pool, const Ia2Fact *fact)
{
    if (fact->term->sort == IA2_SORT_BOOL)
        return ia2_is_true(fact->limit) ? fact->term : ia2_not(pool, fact->term);
    return ia2_binary(pool, fact->relation, fact->term, fact->limit);
}

static const Ia2Expr *normal_negation(Ia2Reasoner *reasoner, const Ia2Expr *negation)
{
    static const Ia2ExprKind opposites[] = {
        [IA2_EXPR_EQ] = IA2_EXPR_NE,  [IA2_EXPR_NE] = IA2_EXPR_EQ,  [IA2_EXPR_LT] = IA2_EXPR_GE,
        [IA2_EXPR_LE] = IA2_EXPR_GT,  [IA2_EXPR_GT] = IA2_EXPR_LE,  [IA2_EXPR_GE] = IA2_EXPR_LT,
        [IA2_EXPR_AND] = IA2_EXPR_OR, [IA2_EXPR_OR] = IA2_EXPR_AND,
    };
    const Ia2Expr *denied = negation->operands[0];
    const Ia2Expr *const *parts = denied->operands;
    if (ia2_compares_integers(denied))
        return ia2_normal_binary(reasoner, opposites[denied->kind], parts[0], parts[1]);
    if (denied->kind != IA2_EXPR_AND && denied->kind != IA2_EXPR_OR)
        return negation;
    return ia2_normal_binary(reasoner, opposites[denied->kind], ia2_not(reasoner->pool, parts[0]),
                             ia2_not(reasoner->pool, parts[1]));
}

// A read becomes a choice among the writes before it. Z3's theory of arrays stalls on a few hundred
// writes, and does not count that work.
static const Ia2Expr *normal_element(Ia2Reasoner *reasoner, const Ia2Expr *read)
{
    const Ia2Expr *index = read->operands[1];
    g_autoptr(GPtrArray) writes = g_ptr_array_new();
    const Ia2Expr *array = read->operands[0];
    for (; array->kind == IA2_EXPR_STORE; array = array->operands[0])
        g_ptr_array_add(writes, (void *)array);
    const Ia2Expr *value = ia2_binary(reasoner->pool, IA2_EXPR_SELECT, array, index);
    for (guint i = writes->len; i-- > 0;) {
        const Ia2Expr *const *write = ((const Ia2Expr *)writes->pdata[i])->operands;
        const Ia2Expr *cases[] = {ia2_normal_binary(reasoner, IA2_EXPR_EQ, index, write[1]),
                                  write[2], value};
        value = ia2_operation(reasoner->pool, IA2_EXPR_ITE, cases);
    }
    return value;
}

// `expr` has operands in normal form.
static const Ia2Expr *normal_node(Ia2Reasoner *reasoner, const Ia2Expr *expr)
{
    Ia2Pool *pool = reasoner->pool;
    if (ia2_compares_integers(expr)) {
        const Ia2Fact fact = comparison_fact(pool, expr);
        return ia2_fact_expr(pool, &fact);
    }
    switch (expr->kind) {
    case IA2_EXPR_NEG:
    case IA2_EXPR_ADD:
    case IA2_EXPR_SUB:
    case IA2_EXPR_MUL:
        return normal_sum(pool, expr);
    case IA2_EXPR_DIV:
    case IA2_EXPR_MOD:
        return normal_division(pool, expr);
    case IA2_EXPR_NOT:
        return normal_negation(reasoner, expr);
    case IA2_EXPR_SELECT:
        return normal_element(reasoner, expr);
    default:
        return expr;
    }
}

const Ia2Expr *ia2_normal(Ia2Reasoner *reasoner, const Ia2Expr *expr)
{
    const unsigned arity = ia2_expr_arity(expr);
    if (arity == 0)
        return expr;
    const Ia2Expr *normal = g_hash_table_lookup(reasoner->normal_forms, expr);
    if (normal)
        return normal;
    const Ia2Expr *operands[3] = {0};
    for (unsigned i = 0; i < arity; i++)
        operands[i] = ia2_normal(reasoner, expr->operands[i]);
    normal = normal_node(reasoner, ia2_operation(reasoner->pool, expr->kind, operands));
    reasoner->work += 1 + MIN(expr->size, 120) / 8;
    g_hash_table_insert(reasoner->normal_forms, (void *)expr, (void *)normal);
    if (ia2_expr_arity(normal))
        g_hash_table_insert(reasoner->normal_forms, (void *)normal, (void *)normal);
    return normal;
}

const Ia2Expr *ia2_normal_binary(Ia2Reasoner *reasoner, Ia2ExprKind kind, const Ia2Expr *left,
                                 const Ia2Expr *right)
{
    return ia2_normal(reasoner, ia2_binary(reasoner->pool, kind, left, right));
}

const Ia2Expr *ia2_normal_after(Ia2Reasoner *reasoner, const Ia2Expr *expr, Ia2Lookup lookup,
                                void *data)
{
    return ia2_normal(reasoner, ia2_substitute(reasoner->pool, expr, lookup, data));
}
