// Normal forms, so that expressions which are plainly equal are the same pointer.
#pragma once

#include "solve/logic/reasoner.h"

// `term relation limit`. An integer term has no constant part and no common factor, and its first
// factor is positive. Any other condition is a boolean term, equal to tt or to ff.
typedef struct {
    const Ia2Expr *term;
    const Ia2Expr *limit; // a constant
    Ia2ExprKind relation; // EQ, NE, LE or GE
} Ia2Fact;

// Sums are collected and sorted, comparisons read as facts do, ¬ is pushed inwards, and a read from
// an array that has been written is a choice.
const Ia2Expr *ia2_normal(Ia2Reasoner *reasoner, const Ia2Expr *expr);
// The normal form of `left kind right`.
const Ia2Expr *ia2_normal_binary(Ia2Reasoner *reasoner, Ia2ExprKind kind, const Ia2Expr *left,
                                 const Ia2Expr *right);
// The normal form of `expr` after a substitution.
const Ia2Expr *ia2_normal_after(Ia2Reasoner *reasoner, const Ia2Expr *expr, Ia2Lookup lookup,
                                void *data);

// `condition` is in normal form.
Ia2Fact ia2_fact(Ia2Pool *pool, const Ia2Expr *condition);
const Ia2Expr *ia2_fact_expr(Ia2Pool *pool, const Ia2Fact *fact);
