// The limit on the size of a model.
#pragma once

#include "ia2/base/diag.h"

static inline bool ia2_fail_states(Ia2Diag **error)
{
    return ia2_fail(error, "the model is too large: it passes the limit of 1,000,000 states");
}
