// Integers of any size as text.
#pragma once

#include <glib.h>
#include <gmp.h>

// With a leading - if it is negative. The caller frees it.
static inline char *ia2_decimal(mpz_srcptr number)
{
    return mpz_get_str(g_malloc(mpz_sizeinbase(number, 10) + 2), 10, number);
}
