// A silent loop as a small graph for Z3 to reason about. Its nodes are blocks, which start at the
// loop's head and at those of its inner loops. For use in a worker only.
#pragma once

#include "ia2/solve/loops.h"
#include "solve/logic/reasoner.h"
#include "solve/proof/blocks.h"

// A way from the start of one block to the start of another, or out of the loop.
typedef struct {
    size_t from;
    const Ia2Exit *exit;
    bool leaves;
    const Ia2Expr *taken; // also says what is known of the run at both ends
} Ia2Way;

typedef struct {
    Ia2Reasoner *reasoner;
    Ia2Blocks *blocks;
    size_t head;   // the block that starts at the head
    GArray *ways;  // of Ia2Way
    Ia2Work until; // once the reasoner's meter has passed this, every question is undecided
} Ia2Body;

// `invariants` maps states to what holds there; it may be NULL. Runs that meet a loop's
// `diverges` are left out. NULL if the deadline passes.
Ia2Body *ia2_body_new(Ia2Reasoner *reasoner, const Ia2Loops *loops, const Ia2Loop *loop,
                      GHashTable *invariants, const Ia2Deadline *deadline);
void ia2_body_free(Ia2Body *body);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Ia2Body, ia2_body_free)

static inline const Ia2Way *ia2_body_way(const Ia2Body *body, size_t position)
{
    return &g_array_index(body->ways, Ia2Way, position);
}

// Whether `expr` has a meaning wherever a way within the loop ends.
bool ia2_body_knows(const Ia2Body *body, const Ia2Expr *expr);
// Such an expression as it reads at the end of `way`.
const Ia2Expr *ia2_body_after(const Ia2Body *body, const Ia2Way *way, const Ia2Expr *expr);

// Asserts the definitions of a block's names.
void ia2_body_define(const Ia2Body *body, Z3_solver solver, size_t block);
Ia2Satisfiability ia2_body_check(const Ia2Body *body, Z3_solver solver);
// Whether `way` can be taken when `condition` holds. If so and `model` is not NULL, it gets an
// example, with a reference for the caller.
Ia2Satisfiability ia2_body_can(const Ia2Body *body, const Ia2Way *way, const Ia2Expr *condition,
                               Z3_model *model);
