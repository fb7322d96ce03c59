// A play, sorted by who must act it: one role for each free identifier and each parameter.
#pragma once

#include "ia2/query/context.h"

// A question and its answer.
typedef struct {
    const Ia2Move *question;
    const Ia2Move *answer; // NULL if the play ends first
    size_t calls_by_then;  // how many calls, of any role, had begun when it was answered
} Exchange;

// A question of the term's, and what Opponent did about it.
typedef struct {
    Exchange exchange;
    size_t number; // among the calls of all roles, from 1
    GArray *uses;  // of Exchange: Opponent's questions to the arguments; NULL if there are none
} Call;

typedef struct {
    const Ia2Port *port;
    const Ia2Port *const *arguments;
    size_t arity;
    bool parameter;   // of the term, rather than a free identifier
    bool suspect;     // one of two terms calls it at the move where they part
    GPtrArray *calls; // in order
} Role;

typedef struct {
    const Ia2Witness *witness;
    Role *roles; // in the arena's order
    size_t role_count;
    Exchange opening;
    size_t call_count;
} Cast;

// Borrows the witness. `abort` has a role only in a difference, where it is an ordinary command.
Cast *ia2_cast_new(const Ia2Witness *witness);
void ia2_cast_free(Cast *cast);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Cast, ia2_cast_free)

static inline bool cast_compares(const Cast *cast)
{
    return cast->witness->kind == IA2_WITNESS_DIFFERENCE;
}
