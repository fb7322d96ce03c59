// Habits from other languages.
#pragma once

#include "ia2/syntax/scope.h"

// After an entry has failed: if the error comes of a word or a phrase from another language,
// replaces it with one that gives our spelling. `parsed` says that the error is not one of syntax.
void ia2_explain_habits(const Ia2Scope *scope, const Ia2Source *source, Ia2Span entry, bool parsed,
                        Ia2Diag **error);
