// The positions that two sides can come to, and a guess at which of their registers are related in
// each. Knowing these, most pairs of transitions are seen never to be taken together, so that like
// terms have few positions and need no solver.
#pragma once

#include "ia2/model/guard.h"
#include "query/equivalence/schedule.h"
#include "query/equivalence/ties.h"

typedef struct Ia2Pair Ia2Pair;
struct Ia2Pair {
    Ia2JointPosition at;
    uint32_t index; // in order of discovery
    bool join;      // more than one step leads here
    // By hand: the live registers. The arrays below have the left ones, then the right ones.
    const Ia2Expr *const *registers[2];
    size_t counts[2];
    Ia2Fingerprint *values;
    Ia2Tie *ties;
    // For each right register: an expression over the left ones that it seems to equal, or NULL.
    const Ia2Expr **twins;

    // Private.
    const Ia2Pair *source;
    size_t source_step;
    uint64_t priority;
};

typedef struct {
    Ia2Schedule schedule;
    Ia2Pool *pool;
    GPtrArray *pairs; // of Ia2Pair, the start first

    // Private.
    GHashTable *by_position;
    Ia2Guards *guards;
    Ia2Fingerprint *values; // by symbol, in the pair in focus
    const Ia2Expr **twins;  // likewise
} Ia2Pairing;

// Fails on the deadline, or if there are more than `most` positions. The schedule's parts are
// borrowed.
Ia2Pairing *ia2_pairing_new(const Ia2Schedule *schedule, size_t most, const Ia2Deadline *deadline,
                            Ia2Diag **error);
void ia2_pairing_free(Ia2Pairing *pairing);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Ia2Pairing, ia2_pairing_free)

// NULL if no likely step leads there.
const Ia2Pair *ia2_pairing_find(const Ia2Pairing *pairing, Ia2JointPosition at);

// The functions below speak of the pair last put in focus.
void ia2_pairing_focus(Ia2Pairing *pairing, const Ia2Pair *pair);
// `expr` with each right register that has a twin replaced by it. `expr` may be NULL.
const Ia2Expr *ia2_pairing_rewrite(const Ia2Pairing *pairing, const Ia2Expr *expr);
// The rewritten condition for a step: ff if it certainly cannot be taken. `*likely` is set to false
// then, and also if it only seems so.
const Ia2Expr *ia2_pairing_guard(const Ia2Pairing *pairing, const Ia2JointStep *step, bool *likely);
