// Making definitions from text.
#pragma once

#include "syntax/read/parse.h"
#include "syntax/scope/definition.h"

// Reads a term or a judgement, and returns it as a new definition without a name.
const Definition *ia2_scope_read(const Ia2Scope *scope, const Ia2Source *source, Ia2Span span,
                                 ParseGoal goal, const Ia2Deadline *deadline, Ia2Diag **error);

// Notes, in notes.c. They are appended to `notes` if there is anything to say.
// On the definitions in force that still use `old`, which has just lost its name to `successor`.
void ia2_note_old_meaning(const Ia2Scope *scope, const Definition *old, const Definition *successor,
                          GPtrArray *notes);
// On a body that probably does not have the type that its writer meant.
void ia2_note_type(const Ia2Source *source, const Node *body, GPtrArray *notes);
