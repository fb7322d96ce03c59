// What the automaton's own text suggests that its invariants are about.
#pragma once

#include "solve/proof/blocks.h"

// Lists of atoms, which are comparisons and boolean symbols or elements, for one block. They speak
// only of its variables.
typedef struct {
    GPtrArray *steering; // the block's exits depend on these
    GPtrArray *tested;   // here or anywhere else
    GPtrArray *entering; // equations that hold when the block is first reached
    GPtrArray *elements; // about the arrays' elements at the bound index
    GPtrArray *places;   // the indices at which arrays are read or written
} Ia2Atoms;

typedef struct {
    const Ia2Blocks *blocks;
    const Ia2Expr *every; // the bound index; NULL if there is to be none
    GPtrArray *constants; // the numbers in guards and updates
    GHashTable *steps;    // from a register to a GPtrArray of the numbers that are added to it
    GHashTable *halved;   // the set of registers that are divided by 2
    Ia2Atoms *atoms;      // for each block
} Ia2Hints;

Ia2Hints *ia2_hints_new(const Ia2Blocks *blocks, const Ia2Expr *every);
void ia2_hints_free(Ia2Hints *hints);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Ia2Hints, ia2_hints_free)
