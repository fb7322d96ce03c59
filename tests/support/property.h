// Testing a property on random terms, and shrinking a term that breaks it.
#pragma once

#include "random_term.h"

typedef struct {
    const char *text;
    const Ia2Judgement *judgement;
    Ia2Settings settings;
    GRand *random; // starts the same for every term tried while shrinking
} Sample;

// NULL if the property holds; otherwise what is wrong, for the caller to free.
typedef char *(*Property)(const Sample *sample, void *data);

// Tries test_rounds(rounds) terms of sizes up to the knob's, under random settings. A failure fails
// the test and is reported with a small term. With --verbose each term is named before it is tried.
void check_property(Property property, void *data, RandomKnobs knobs, unsigned rounds);
