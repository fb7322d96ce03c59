// The operators on concrete integers.
#include "ia2/base/limits.h"
#include "model/expr/pool.h"

bool ia2_number_fits(mpz_srcptr number)
{
    // GMP's count of decimal digits may be one too many.
    const size_t digits = mpz_sizeinbase(number, 10);
    if (digits != IA2_MAX_DIGITS + 1)
        return digits <= IA2_MAX_DIGITS;
    mpz_t bound;
    mpz_init(bound);
    mpz_ui_pow_ui(bound, 10, IA2_MAX_DIGITS);
    const bool fits = mpz_cmpabs(number, bound) < 0;
    mpz_clear(bound);
    return fits;
}

bool ia2_fail_digits(Ia2Diag **error)
{
    return ia2_fail(error, "a computed number passes the limit of 100,000 digits");
}

void ia2_arithmetic(mpz_ptr result, Ia2ExprKind kind, mpz_srcptr a, mpz_srcptr b)
{
    if (kind == IA2_EXPR_ADD)
        mpz_add(result, a, b);
    else if (kind == IA2_EXPR_SUB)
        mpz_sub(result, a, b);
    else if (kind == IA2_EXPR_MUL)
        mpz_mul(result, a, b);
    else if (mpz_sgn(b) == 0)
        mpz_set_ui(result, 0);
    else if (kind == IA2_EXPR_MOD)
        mpz_mod(result, a, b);
    else if (mpz_sgn(b) > 0) // round so that the remainder is never negative
        mpz_fdiv_q(result, a, b);
    else
        mpz_cdiv_q(result, a, b);
}

bool ia2_comparison_holds(Ia2ExprKind kind, int sign)
{
    switch (kind) {
    case IA2_EXPR_EQ:
        return sign == 0;
    case IA2_EXPR_NE:
        return sign != 0;
    case IA2_EXPR_LT:
        return sign < 0;
    case IA2_EXPR_LE:
        return sign <= 0;
    case IA2_EXPR_GT:
        return sign > 0;
    default:
        return sign >= 0;
    }
}
