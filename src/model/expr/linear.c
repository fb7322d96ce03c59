#include "ia2/model/linear.h"

#include "model/expr/pool.h"

static void clear_summand(gpointer summand)
{
    mpz_clear(((Ia2Summand *)summand)->factor);
}

void ia2_linear_init(Ia2Linear *linear)
{
    linear->summands = g_array_new(false, false, sizeof(Ia2Summand));
    g_array_set_clear_func(linear->summands, clear_summand);
    mpz_init(linear->constant);
}

void ia2_linear_clear(Ia2Linear *linear)
{
    g_array_unref(linear->summands);
    mpz_clear(linear->constant);
}

static void add_atom(Ia2Linear *linear, const Ia2Expr *atom, mpz_srcptr factor)
{
    for (size_t i = 0; i < linear->summands->len; i++) {
        Ia2Summand *summand = ia2_summand(linear, i);
        if (summand->atom == atom) {
            mpz_add(summand->factor, summand->factor, factor);
            return;
        }
    }
    Ia2Summand summand = {.atom = atom};
    mpz_init_set(summand.factor, factor);
    g_array_append_val(linear->summands, summand);
}

static void add(Ia2Linear *linear, const Ia2Expr *expr, mpz_srcptr factor);

static void subtract(Ia2Linear *linear, const Ia2Expr *expr, mpz_srcptr factor)
{
    mpz_t negated;
    const mp_size_t limbs = (mp_size_t)mpz_size(factor);
    add(linear, expr, mpz_roinit_n(negated, mpz_limbs_read(factor), -mpz_sgn(factor) * limbs));
}

static void add_product(Ia2Linear *linear, const Ia2Expr *product, mpz_srcptr factor)
{
    const int side = product->operands[0]->kind == IA2_EXPR_NUMBER ? 0 : 1;
    if (product->operands[side]->kind != IA2_EXPR_NUMBER) {
        add_atom(linear, product, factor);
        return;
    }
    mpz_t scaled;
    mpz_init(scaled);
    mpz_mul(scaled, factor, product->operands[side]->number);
    add(linear, product->operands[1 - side], scaled);
    mpz_clear(scaled);
}

static void add(Ia2Linear *linear, const Ia2Expr *expr, mpz_srcptr factor)
{
    switch (expr->kind) {
    case IA2_EXPR_NUMBER:
        mpz_addmul(linear->constant, factor, expr->number);
        break;
    case IA2_EXPR_NEG:
        subtract(linear, expr->operands[0], factor);
        break;
    case IA2_EXPR_ADD:
    case IA2_EXPR_SUB:
        add(linear, expr->operands[0], factor);
        (expr->kind == IA2_EXPR_ADD ? add : subtract)(linear, expr->operands[1], factor);
        break;
    case IA2_EXPR_MUL:
        add_product(linear, expr, factor);
        break;
    default:
        add_atom(linear, expr, factor);
    }
}

void ia2_linear_add(Ia2Linear *linear, const Ia2Expr *expr, long factor)
{
    mpz_t number;
    mpz_init_set_si(number, factor);
    add(linear, expr, number);
    mpz_clear(number);
}

// `sum` + factor·atom, where a NULL sum is 0 and a NULL atom is 1.
static const Ia2Expr *append(Ia2Pool *pool, const Ia2Expr *sum, mpz_srcptr factor,
                             const Ia2Expr *atom)
{
    mpz_t view;
    const mp_size_t limbs = (mp_size_t)mpz_size(factor);
    mpz_srcptr shown = sum ? mpz_roinit_n(view, mpz_limbs_read(factor), limbs) : factor;
    const Ia2Expr *term = atom;
    if (!atom)
        term = ia2_number(pool, shown);
    else if (mpz_cmp_si(shown, -1) == 0)
        term = ia2_pool_node(pool, IA2_EXPR_NEG, (const Ia2Expr *[3]){atom});
    else if (mpz_cmp_si(shown, 1) != 0)
        term =
            ia2_pool_node(pool, IA2_EXPR_MUL, (const Ia2Expr *[3]){ia2_number(pool, shown), atom});
    if (!sum)
        return term;
    return ia2_pool_node(pool, mpz_sgn(factor) > 0 ? IA2_EXPR_ADD : IA2_EXPR_SUB,
                         (const Ia2Expr *[3]){sum, term});
}

const Ia2Expr *ia2_linear_expr(const Ia2Linear *linear, Ia2Pool *pool)
{
    const Ia2Summand *summands = (const Ia2Summand *)linear->summands->data;
    const size_t count = linear->summands->len;

    // Something positive leads, if anything is: Y − X and 5 − X need no unary minus.
    size_t lead = 0;
    while (lead < count && mpz_sgn(summands[lead].factor) <= 0)
        lead++;
    const bool constant_leads = lead == count && mpz_sgn(linear->constant) > 0;
    const Ia2Expr *sum = NULL;
    if (lead < count)
        sum = append(pool, NULL, summands[lead].factor, summands[lead].atom);
    else if (constant_leads)
        sum = ia2_number(pool, linear->constant);

    for (size_t i = 0; i < count; i++)
        if (i != lead && mpz_sgn(summands[i].factor) != 0)
            sum = append(pool, sum, summands[i].factor, summands[i].atom);
    if (!sum || (!constant_leads && mpz_sgn(linear->constant) != 0))
        sum = append(pool, sum, linear->constant, NULL);
    return sum;
}

void ia2_linear_add_sides(Ia2Linear *linear, const Ia2Expr *comparison)
{
    ia2_linear_add(linear, comparison->operands[0], 1);
    ia2_linear_add(linear, comparison->operands[1], -1);
}

void ia2_linear_append(Ia2Linear *linear, const Ia2Expr *atom, mpz_srcptr factor)
{
    Ia2Summand summand = {.atom = atom};
    mpz_init_set(summand.factor, factor);
    g_array_append_val(linear->summands, summand);
}

static gint by_age(gconstpointer a, gconstpointer b)
{
    const uint32_t left = ((const Ia2Summand *)a)->atom->id;
    const uint32_t right = ((const Ia2Summand *)b)->atom->id;
    return (left > right) - (left < right);
}

void ia2_linear_sort(Ia2Linear *linear)
{
    g_array_sort(linear->summands, by_age);
}

const Ia2Expr *ia2_combination(Ia2Pool *pool, const Ia2Expr *a, long factor, const Ia2Expr *b)
{
    g_auto(Ia2Linear) sum;
    ia2_linear_init(&sum);
    ia2_linear_add(&sum, a, 1);
    ia2_linear_add(&sum, b, factor);
    return ia2_linear_expr(&sum, pool);
}
