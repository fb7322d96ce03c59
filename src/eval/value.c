#include "eval/value.h"

#include "ia2/base/decimal.h"
#include "ia2/base/limits.h"

G_STATIC_ASSERT(sizeof(mp_limb_t) >= sizeof(long));

mpz_srcptr ia2_value_view(const Value *number, ValueView *view)
{
    if (number->big)
        return number->big;
    const bool negative = number->small < 0;
    view->limb = negative ? -(mp_limb_t)number->small : (mp_limb_t)number->small;
    return mpz_roinit_n(view->number, &view->limb, negative ? -1 : 1);
}

static void grow(Value *number)
{
    if (number->big)
        return;
    number->big = g_new(__mpz_struct, 1);
    mpz_init_set_si(number->big, number->small);
    number->small = 0;
}

void ia2_value_shrink(Value *number)
{
    number->small = mpz_get_si(number->big);
    mpz_clear(number->big);
    g_free(g_steal_pointer(&number->big));
}

void ia2_value_assign(Value *number, mpz_srcptr value)
{
    if (mpz_fits_slong_p(value)) {
        value_set(number, mpz_get_si(value));
        return;
    }
    grow(number);
    mpz_set(number->big, value);
}

static bool within_digit_limit(mpz_srcptr number)
{
    // GMP's count may be one too many.
    const size_t digits = mpz_sizeinbase(number, 10);
    if (digits != IA2_MAX_DIGITS + 1)
        return digits <= IA2_MAX_DIGITS;
    mpz_t least_too_long;
    mpz_init(least_too_long);
    mpz_ui_pow_ui(least_too_long, 10, IA2_MAX_DIGITS);
    const bool within = mpz_cmpabs(number, least_too_long) < 0;
    mpz_clear(least_too_long);
    return within;
}

bool ia2_value_operate_big(Ia2Operator op, Value *left, const Value *right)
{
    ValueView view;
    mpz_srcptr operand = ia2_value_view(right, &view);
    grow(left);
    if (op == IA2_OP_ADD)
        mpz_add(left->big, left->big, operand);
    else if (op == IA2_OP_SUB)
        mpz_sub(left->big, left->big, operand);
    else if (op == IA2_OP_MUL)
        mpz_mul(left->big, left->big, operand);
    else if (op == IA2_OP_MOD)
        mpz_mod(left->big, left->big, operand);
    else if (mpz_sgn(operand) > 0)
        mpz_fdiv_q(left->big, left->big, operand);
    else
        mpz_cdiv_q(left->big, left->big, operand);
    if (!mpz_fits_slong_p(left->big))
        return within_digit_limit(left->big);
    ia2_value_shrink(left);
    return true;
}

uint64_t ia2_value_hash_big(mpz_srcptr number)
{
    uint64_t hash = (uint64_t)mpz_sgn(number);
    const mp_limb_t *limbs = mpz_limbs_read(number);
    for (size_t i = 0; i < mpz_size(number); i++)
        hash = scramble(hash + limbs[i]);
    return hash;
}

char *ia2_value_text(const Value *number, Ia2TypeKind type)
{
    if (ia2_holds_booleans(type))
        return g_strdup(value_is_zero(number) ? "ff" : "tt");
    ValueView view;
    return ia2_decimal(ia2_value_view(number, &view));
}
