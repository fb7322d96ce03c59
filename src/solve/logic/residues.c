#include "solve/logic/residues.h"

#include "ia2/solve/formula.h"

enum { LARGEST_TABLE = 256, LARGEST_DIVIDEND = 200 };

typedef struct {
    Ia2Pool *pool;
    GPtrArray *laws;
} Collector;

static bool is_polynomial(const Ia2Expr *expr)
{
    for (unsigned i = 0; i < ia2_expr_arity(expr); i++)
        if (!is_polynomial(expr->operands[i]))
            return false;
    return expr->sort == IA2_SORT_INT && expr->kind <= IA2_EXPR_MUL;
}

// The remainder of a polynomial, as a choice by those of its `count` symbols.
static const Ia2Expr *table(Ia2Pool *pool, const Ia2Expr *polynomial, const Ia2Expr *modulus,
                            const Ia2Expr *const *symbols, guint count)
{
    if (count == 0)
        return ia2_binary(pool, IA2_EXPR_MOD, polynomial, modulus);
    const Ia2Expr *own = ia2_binary(pool, IA2_EXPR_MOD, symbols[0], modulus), *choice = NULL;
    for (long i = 0; mpz_cmp_si(modulus->number, i) > 0; i++) {
        const Ia2Expr *rest = ia2_integer(pool, i);
        const Ia2Expr *row = table(pool, ia2_replace(pool, polynomial, symbols[0], rest), modulus,
                                   symbols + 1, count - 1);
        const Ia2Expr *cases[] = {ia2_binary(pool, IA2_EXPR_EQ, own, rest), row, choice};
        choice = choice ? ia2_operation(pool, IA2_EXPR_ITE, cases) : row;
    }
    return choice;
}

// A remainder by a number, as a table if that does away with products and is short.
static const Ia2Expr *tabulated(Ia2Pool *pool, const Ia2Expr *remainder)
{
    const Ia2Expr *dividend = remainder->operands[0], *modulus = remainder->operands[1];
    if (ia2_is_linear(dividend) || !is_polynomial(dividend) || mpz_sgn(modulus->number) <= 0 ||
        mpz_cmp_ui(modulus->number, LARGEST_TABLE) > 0)
        return remainder;
    g_autoptr(GPtrArray) symbols = g_ptr_array_new();
    ia2_expr_visit_symbols(dividend, ia2_add_once, symbols);
    unsigned long rows = 1;
    for (guint i = 0; i < symbols->len && rows <= LARGEST_TABLE; i++)
        rows *= mpz_get_ui(modulus->number);
    return rows <= LARGEST_TABLE ? table(pool, dividend, modulus,
                                         (const Ia2Expr *const *)symbols->pdata, symbols->len)
                                 : remainder;
}

// `expr` less the plain multiples of `divisor` in it.
static const Ia2Expr *without_multiples(Ia2Pool *pool, const Ia2Expr *expr, const Ia2Expr *divisor)
{
    if (expr == divisor)
        return ia2_integer(pool, 0);
    if (expr->kind == IA2_EXPR_MOD && expr->operands[1] == divisor)
        return without_multiples(pool, expr->operands[0], divisor);
    const bool keeps_multiples = expr->kind == IA2_EXPR_NEG || expr->kind == IA2_EXPR_ITE ||
                                 (expr->kind >= IA2_EXPR_ADD && expr->kind <= IA2_EXPR_MUL);
    if (expr->sort != IA2_SORT_INT || !keeps_multiples)
        return expr;
    const Ia2Expr *operands[3] = {0};
    for (unsigned i = 0; i < ia2_expr_arity(expr); i++)
        operands[i] = without_multiples(pool, expr->operands[i], divisor);
    return ia2_operation(pool, expr->kind, operands);
}

static void add_law(const Collector *collector, const Ia2Expr *remainder, const Ia2Expr *equal)
{
    if (equal != remainder)
        ia2_add_once(ia2_binary(collector->pool, IA2_EXPR_EQ, remainder, equal), collector->laws);
}

// (i + 1) % n is the successor of i % n, or else 0.
static void add_step_laws(const Collector *collector, const Ia2Expr *dividend,
                          const Ia2Expr *divisor)
{
    Ia2Pool *pool = collector->pool;
    for (unsigned i = 1; dividend->kind == IA2_EXPR_ITE && i <= 2; i++)
        add_step_laws(collector, dividend->operands[i], divisor);
    const Ia2Expr *one = ia2_integer(pool, 1);
    if (dividend->kind != IA2_EXPR_ADD || dividend->operands[1] != one)
        return;
    const Ia2Expr *remainder = ia2_binary(pool, IA2_EXPR_MOD, dividend, divisor);
    const Ia2Expr *before = ia2_binary(pool, IA2_EXPR_MOD, dividend->operands[0], divisor);
    const Ia2Expr *next = ia2_binary(pool, IA2_EXPR_ADD, before, one);
    const Ia2Expr *step[] = {ia2_binary(pool, IA2_EXPR_EQ, next, divisor), ia2_integer(pool, 0),
                             next};
    const Ia2Expr *cases[] = {ia2_binary(pool, IA2_EXPR_GE, divisor, one),
                              ia2_operation(pool, IA2_EXPR_ITE, step), remainder};
    add_law(collector, remainder, ia2_operation(pool, IA2_EXPR_ITE, cases));
}

static void collect(const Ia2Expr *part, void *data)
{
    if (part->kind != IA2_EXPR_MOD || part->operands[0]->size > LARGEST_DIVIDEND)
        return;
    const Collector *collector = data;
    Ia2Pool *pool = collector->pool;
    const Ia2Expr *divisor = part->operands[1];
    if (divisor->kind == IA2_EXPR_NUMBER) {
        add_law(collector, part, tabulated(pool, part));
        return;
    }
    const Ia2Expr *rest = without_multiples(pool, part->operands[0], divisor);
    add_law(collector, part, ia2_binary(pool, IA2_EXPR_MOD, rest, divisor));
    add_step_laws(collector, part->operands[0], divisor);
}

const Ia2Expr *ia2_residue_laws(Ia2Pool *pool, const Ia2Expr *condition)
{
    g_autoptr(GPtrArray) laws = g_ptr_array_new();
    ia2_visit_parts(condition, collect, &(Collector){pool, laws});
    return ia2_all_of(pool, laws);
}
