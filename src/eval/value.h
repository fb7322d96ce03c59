// Integers that stay in a machine word for as long as they fit. Booleans are 1 and 0.
#pragma once

#include "ia2/syntax/term.h"

// All zeros is 0.
typedef struct {
    long small;  // 0 if it is big
    mpz_ptr big; // owned; NULL whenever the number fits in `small`
} Value;

// Room for looking at a Value as GMP's, without allocating.
typedef struct {
    mpz_t number;
    mp_limb_t limb;
} ValueView;

mpz_srcptr ia2_value_view(const Value *number, ValueView *view);
void ia2_value_assign(Value *number, mpz_srcptr value);
void ia2_value_shrink(Value *number);
// left := left op right, for a divisor that is not 0. False if the result has too many digits.
bool ia2_value_operate_big(Ia2Operator op, Value *left, const Value *right);
uint64_t ia2_value_hash_big(mpz_srcptr number);
// In decimal, or as "tt" or "ff" if `type` holds booleans. The caller frees it.
char *ia2_value_text(const Value *number, Ia2TypeKind type);

static inline void value_set(Value *number, long value)
{
    if (number->big)
        ia2_value_shrink(number);
    number->small = value;
}

static inline void value_clear(Value *number)
{
    value_set(number, 0);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Value, value_clear)

static inline void value_copy(Value *to, const Value *from)
{
    if (from->big)
        ia2_value_assign(to, from->big);
    else
        value_set(to, from->small);
}

static inline bool value_is_zero(const Value *number)
{
    return !number->big && number->small == 0;
}

static inline size_t value_limbs(const Value *number)
{
    return number->big ? mpz_size(number->big) : 0;
}

static inline uint64_t value_hash(const Value *number)
{
    return number->big ? ia2_value_hash_big(number->big) : (uint64_t)number->small;
}

// Negative, zero or positive.
static inline int value_compare(const Value *a, const Value *b)
{
    if (a->big)
        return b->big ? mpz_cmp(a->big, b->big) : mpz_sgn(a->big);
    if (b->big)
        return -mpz_sgn(b->big);
    return (a->small > b->small) - (a->small < b->small);
}

// Spreads each bit of `x` over the whole word.
static inline uint64_t scramble(uint64_t x)
{
    x = (x ^ (x >> 32)) * 0x9e3779b97f4a7c15U;
    return x ^ (x >> 29);
}
