// A concrete array: one value everywhere, but for finitely many exceptions.
#pragma once

#include "ia2/model/expr.h"

// Reference-counted, and copied on writing.
typedef struct Ia2Table Ia2Table;

Ia2Table *ia2_table_new(mpz_srcptr fill);
Ia2Table *ia2_table_ref(Ia2Table *table);
void ia2_table_unref(Ia2Table *table);

// Valid until the table is next written.
mpz_srcptr ia2_table_get(const Ia2Table *table, mpz_srcptr index);
// Takes the caller's reference and returns one to the result: the same table if none shares it.
Ia2Table *ia2_table_put(Ia2Table *table, mpz_srcptr index, mpz_srcptr value);
size_t ia2_table_exception_count(const Ia2Table *table);
bool ia2_table_equal(const Ia2Table *a, const Ia2Table *b);

// STOREs on a FILL, in order of index. `sort` is that of the elements.
const Ia2Expr *ia2_table_expr(const Ia2Table *table, Ia2Pool *pool, Ia2Sort sort);
// A number as a constant of this sort.
const Ia2Expr *ia2_constant(Ia2Pool *pool, Ia2Sort sort, mpz_srcptr number);
