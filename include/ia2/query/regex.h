// The complete plays of a model as a guarded regular expression.
#pragma once

#include "ia2/model/build.h"

enum { IA2_MAX_REGEX_LETTERS = 300 };

typedef enum {
    IA2_REGEX_LETTER,
    IA2_REGEX_WORD,   // its parts one after another; with none, it is ε
    IA2_REGEX_CHOICE, // any one of its parts; with none, it is ∅
    IA2_REGEX_STAR,   // its one part, any number of times
} Ia2RegexKind;

typedef struct Ia2Regex Ia2Regex;
struct Ia2Regex {
    Ia2RegexKind kind;
    size_t letters; // in all
    size_t part_count;
    const Ia2Regex *const *parts;
    Ia2Transition letter; // of a LETTER; its states mean nothing
};

// As short as could be found. It is owned by the pool. Fails if it would have more than
// IA2_MAX_REGEX_LETTERS letters.
const Ia2Regex *ia2_regex(Ia2Pool *pool, const Ia2Judgement *judgement, Ia2Settings settings,
                          const Ia2Deadline *deadline, Ia2Diag **error);
