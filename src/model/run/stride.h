// Many rounds of a silent loop at once.
#pragma once

#include "ia2/model/store.h"

typedef enum {
    IA2_STRIDE_NONE,    // the loop does more than count
    IA2_STRIDE_TAKEN,   // the store is as after all the rounds that take the same branches
    IA2_STRIDE_ENDLESS, // every round will take the same branches, for ever
} Ia2Stride;

// `round` is one turn of the loop, as a single transition from the present state to itself.
Ia2Stride ia2_stride(Ia2Pool *pool, Ia2Store *store, const Ia2Transition *round);
