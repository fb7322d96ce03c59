// Seeded random commands that keep a few local variables busy, as source text.
#pragma once

#include <glib.h>
#include <stdbool.h>

// Of about `size` statements, under RANDOM_DECLARATIONS. The caller frees it.
char *random_program(GRand *random, unsigned size);
