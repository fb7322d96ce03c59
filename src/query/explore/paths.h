// The paths of a model from its start to its final state, shortest first.
#pragma once

#include "ia2/base/deadline.h"
#include "ia2/model/automaton.h"

typedef struct Ia2Paths Ia2Paths;

// It borrows the model.
Ia2Paths *ia2_paths_new(const Ia2Automaton *model);
void ia2_paths_free(Ia2Paths *paths);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Ia2Paths, ia2_paths_free)

// The transitions of the next path, for the caller to unref; one that stands for many rounds of a
// silent loop is in the model's pool. NULL when there are no more, or after an error.
GPtrArray *ia2_paths_next(Ia2Paths *paths, const Ia2Deadline *deadline, Ia2Diag **error);
// Whether it is known that there are no more.
bool ia2_paths_exhausted(const Ia2Paths *paths);
