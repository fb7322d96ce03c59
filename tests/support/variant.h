// Seeded variants of a term, as source text in parentheses. The caller frees them.
#pragma once

#include "ia2/syntax/term.h"

// The term with about `count` subterms rewritten by laws that hold in every context.
char *rewritten_term(const Ia2Term *term, GRand *random, unsigned count);
// The term with one small change, which may or may not alter its meaning.
char *mutated_term(const Ia2Term *term, GRand *random);
