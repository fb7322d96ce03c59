// Names and types.
#pragma once

#include "syntax/read/parse.h"
#include "syntax/scope/definition.h"

// Checks the body of `parsed`, which is in the region of `definition`, and makes it the body of
// that definition, with its type and all that it uses. `context` holds the Definitions that the
// entry itself declared.
bool ia2_check(const Ia2Scope *scope, const Ia2Source *source, const Parsed *parsed,
               const GPtrArray *context, Definition *definition, const Ia2Deadline *deadline,
               Ia2Diag **error);
