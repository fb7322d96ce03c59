// What a guessed invariant of one block may say.
#pragma once

#include "solve/proof/hints.h"

// Which linear forms are bounded. Each level has those of the levels before it.
typedef enum {
    IA2_FORMS_OWN,     // ±x, and the forms that the automaton tests
    IA2_FORMS_PAIRS,   // ±x ±y, and forms that a pair of steps leaves unchanged
    IA2_FORMS_TRIPLES, // ±x ±y ±z and observed slopes, with their extremes on entry as likely
                       // bounds
} Ia2Forms;

// Which conditions split an invariant into cases. Likewise.
typedef enum {
    IA2_SPLITS_NONE,
    IA2_SPLITS_FLAGS,    // booleans
    IA2_SPLITS_START,    // whether all variables still have their first values
    IA2_SPLITS_STEERING, // what chooses a block's exit, and tests of its parameters
    IA2_SPLITS_ENTERING, // whether a variable still has its first value
    IA2_SPLITS_ALL,      // everything that is tested, and the boundary of each test
    IA2_SPLITS_VALUES,   // those for steering, and each value of a small variable or remainder
} Ia2Splits;

typedef struct {
    Ia2Forms forms;
    Ia2Splits splits;
    bool elements;   // it may speak of all the elements in a range of an array
    bool quotients;  // it may use the quotients of the automaton's divisions by numbers
    bool nonlinear;  // it may use the automaton's own products
    unsigned degree; // of its equalities, unless the automaton tests a higher one
} Ia2Language;

enum { IA2_MOST_FEATURES = 64, IA2_MOST_SPLITS = 20, IA2_HIGHEST_DEGREE = 7 };

typedef struct {
    long factors[IA2_MOST_FEATURES];
    GPtrArray *landmarks; // numbers that the automaton suggests as bounds
    bool at_constants;    // any of the automaton's constants is a likely bound too
} Ia2FormTemplate;

typedef struct {
    Ia2Pool *pool;
    GPtrArray *features; // integer variables, then the parts of tests that are not linear in them
    GArray *templates; // of Ia2FormTemplate: linear forms in the features, and first each by itself
    GPtrArray *hunches;   // other conditions, each of which may turn out to hold always
    GPtrArray *splits;    // conditions
    GPtrArray *constants; // borrowed
} Ia2Vocabulary;

Ia2Vocabulary *ia2_vocabulary_new(const Ia2Hints *hints, size_t block, Ia2Language language);
void ia2_vocabulary_free(Ia2Vocabulary *vocabulary);

// Fills in `splits`. Part of ia2_vocabulary_new().
void ia2_choose_splits(const Ia2Hints *hints, size_t block, Ia2Language language,
                       GPtrArray *splits);
