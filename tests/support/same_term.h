// Comparing terms node by node, without the printer.
#pragma once

#include "ia2/syntax/term.h"

// Whether they have the same context, the same tree, the same types and the same names.
bool same_judgement(const Ia2Judgement *a, const Ia2Judgement *b);
