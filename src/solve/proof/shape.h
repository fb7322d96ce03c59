// The strongest conjunction in a vocabulary that covers the states seen so far: equalities,
// congruences, bounds and hunches. Bounds that keep moving are widened, so it cannot grow for ever.
#pragma once

#include "solve/proof/vocabulary.h"

// A state, as a way to evaluate expressions.
typedef struct {
    // Booleans are 0 and 1. False if the value cannot be had.
    bool (*evaluate)(const Ia2Expr *expr, mpz_ptr value, void *data);
    void *data;
    unsigned run; // of a sample; 0 for a counterexample to induction
} Ia2Point;

typedef struct Ia2Shape Ia2Shape;

// It covers nothing yet. The vocabulary is borrowed.
Ia2Shape *ia2_shape_new(const Ia2Vocabulary *vocabulary);
void ia2_shape_free(Ia2Shape *shape);

// Whether it had to grow to cover the point.
bool ia2_shape_add(Ia2Shape *shape, const Ia2Point *point);
// After the samples: widens the bounds that only one run has reached, which are likely accidents.
void ia2_shape_settle(Ia2Shape *shape);
// Appends its conjuncts.
void ia2_shape_facts(Ia2Shape *shape, bool congruences, GPtrArray *facts);
