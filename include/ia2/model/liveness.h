// Which registers matter where: those that may be read before they are next written.
#pragma once

#include "ia2/model/automaton.h"

typedef struct Ia2Liveness Ia2Liveness;

// Of a sealed automaton. A register that only feeds dead registers is dead. Lengths are left out.
Ia2Liveness *ia2_liveness_new(const Ia2Automaton *automaton);
void ia2_liveness_free(Ia2Liveness *liveness);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Ia2Liveness, ia2_liveness_free)

// The `*count` registers live in `state`, in order of their indices. Borrowed from `liveness`.
const Ia2Expr *const *ia2_live_registers(const Ia2Liveness *liveness, Ia2StateId state,
                                         size_t *count);
bool ia2_is_live(const Ia2Liveness *liveness, Ia2StateId state, const Ia2Expr *symbol);
