// How many rounds a random test runs, and the seed of each.
#pragma once

#include <glib.h>

// `rounds` times IA2_TEST_ROUNDS.
unsigned test_rounds(unsigned rounds);
// The generator of one round, so that a failure can be repeated alone. IA2_TEST_SEED is added to
// `round`.
GRand *round_random(unsigned round);
