// The techniques of proof, and what they share.
#pragma once

#include "solve/proof/cases.h"

typedef struct {
    Ia2Bridge *bridge;
    const Ia2Blocks *exact;
    const Ia2Blocks *linear; // the same blocks, if the exact ones are linear
    Ia2Checker *checker;     // of the linear blocks
    Ia2Hints *hints;
    Ia2Samples *samples;
    Ia2Claims *known; // inductive, though perhaps too weak
} Ia2Prover;

typedef enum {
    IA2_FOUND_NOTHING,
    IA2_FOUND_FACTS,        // inductive, given what is known
    IA2_FOUND_LINEAR_PROOF, // such facts, which rule out every failure of the linear blocks
    IA2_FOUND_PROOF,        // such facts, which rule out every failure
    IA2_FOUND_RUN,          // a target can be reached
} Ia2Found;

// Each technique adds what it finds to `found`.
typedef Ia2Found Ia2Technique(Ia2Prover *prover, Ia2Language language, const Ia2Deadline *deadline,
                              Ia2Claims *found);

// Guesses the strongest invariant in the language that covers the samples, and adds Z3's
// counterexamples to induction until there are none.
Ia2Technique ia2_guess_facts;
// The same, but it stops as soon as the guess is too weak for a proof.
Ia2Technique ia2_guess_proof;

// The rest may hang, so they belong in a worker of their own.

// These keep the inductive part of what the samples suggest: polynomial equalities, lowest degree
// first; bounds on the automaton's own products; and remainders by variables.
Ia2Technique ia2_sift_equalities;
Ia2Technique ia2_sift_bounds;
Ia2Technique ia2_sift_remainders;
// Tries harder to rule out every failure by what is known already.
Ia2Technique ia2_conclude;
// Gives Spacer the Horn clauses of the linear blocks, strengthened with what is known.
Ia2Technique ia2_run_spacer;

// Cuts down claims that make a proof to those that it needs, each as general as it can be. If the
// checker's deadline passes, it leaves more.
void ia2_prune(Ia2Checker *checker, Ia2Claims *claims);
