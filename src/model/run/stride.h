// Many rounds of a silent loop as one transition.
#pragma once

#include "ia2/model/store.h"

typedef enum {
    IA2_STRIDE_NONE,    // the future of the loop cannot be told
    IA2_STRIDE_FINITE,  // some rounds will take the same branches
    IA2_STRIDE_ENDLESS, // every round will, for ever
} Ia2StrideKind;

typedef struct {
    Ia2StrideKind kind;
    // If finite. Wherever the guard of `all` holds, and it does in the store that it was made for,
    // `all` does what `count` rounds do.
    Ia2Transition all;
    const Ia2Expr *count;
} Ia2Stride;

// `round` is one turn of the loop, as a single transition from the present state to itself.
Ia2Stride ia2_stride(Ia2Pool *pool, Ia2Store *store, const Ia2Transition *round);
