// A guarded regular expression as the paper writes it: q · q^f · (…)* · ?X^f · X.
#pragma once

#include "ia2/query/regex.h"
#include "ia2/render/notation.h"

// Appends to `out`, in ASCII, Unicode or LaTeX. ASCII puts only a space between letters, as in a
// play. Each place where a line may be broken is marked by `gap`, which is " " for none.
void ia2_write_regex(GString *out, Ia2Notation notation, const Ia2Regex *regex, const char *gap);
