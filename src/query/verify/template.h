// A pattern, resolved against an arena.
#pragma once

#include "ia2/query/pattern.h"

// What a pattern asks of a move's index or value.
typedef struct {
    const Ia2Expr *expr; // a constant, a length or a name; NULL for anything
    bool defines;        // this is the name's first occurrence
} Ia2Slot;

typedef struct {
    bool after_gap; // any moves may come before it
    Ia2MoveKind kind;
    const Ia2Port *port;
    Ia2Slot index, value;
} Ia2Item;

typedef struct {
    GArray *items; // of Ia2Item
    bool ends_in_gap;
    GPtrArray *names;         // a symbol for each, in order
    const Ia2Expr *condition; // over the names and the lengths
} Ia2Template;

Ia2Template *ia2_template_new(Ia2Pool *pool, const Ia2Arena *arena,
                              const Ia2WrittenPattern *written, Ia2Diag **error);
void ia2_template_free(Ia2Template *template);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Ia2Template, ia2_template_free)

// An automaton that reaches a state flagged in `*targets` by exactly the complete plays of `model`
// that fit. The caller frees both. Fails past the limit on states, or on the deadline.
Ia2Automaton *ia2_template_product(const Ia2Template *template, const Ia2Automaton *model,
                                   const Ia2Deadline *deadline, bool **targets, Ia2Diag **error);

// Whether a concrete play fits, told without automata or solver. If it does, appends the names'
// values to `names`, an array of Ia2Binding. Sets `*error` if the deadline stops it.
bool ia2_template_fits(const Ia2Template *template, const Ia2Play *play,
                       const Ia2Deadline *deadline, GArray *names, Ia2Diag **error);

static inline const Ia2Item *ia2_template_item(const Ia2Template *template, size_t position)
{
    return &g_array_index(template->items, Ia2Item, position);
}
