// Constructors of regular expressions that keep them short. Equal expressions are equal pointers.
#pragma once

#include "ia2/query/regex.h"

// Borrows the pool, which owns the expressions.
typedef struct {
    Ia2Pool *pool;
    GHashTable *known;
} Algebra;

Algebra ia2_algebra(Ia2Pool *pool);
void ia2_algebra_clear(Algebra *algebra);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Algebra, ia2_algebra_clear)

const Ia2Regex *ia2_regex_nothing(Algebra *algebra);
const Ia2Regex *ia2_regex_empty_word(Algebra *algebra);
const Ia2Regex *ia2_regex_letter(Algebra *algebra, const Ia2Transition *transition);
const Ia2Regex *ia2_regex_then(Algebra *algebra, const Ia2Regex *a, const Ia2Regex *b);
// Common beginnings and endings are written once.
const Ia2Regex *ia2_regex_or(Algebra *algebra, const Ia2Regex *a, const Ia2Regex *b);
const Ia2Regex *ia2_regex_star(Algebra *algebra, const Ia2Regex *a);
