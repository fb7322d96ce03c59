// Each use of a register is followed backwards to the writes that feed it, so the cost is the size
// of the answer, however many short-lived temporaries there are.
#include "ia2/model/liveness.h"

#include "ia2/model/incoming.h"

#include <stdlib.h>

enum { MAX_PAIRS = 16 * 1000 * 1000, POLL_PAIRS = 4096 };

struct Ia2Liveness {
    const Ia2Expr **registers;
    uint32_t *first; // those live in s are first[s] to first[s+1]-1
};

typedef struct {
    Ia2StateId state;
    uint32_t symbol;
} Pair;

// The pairs found so far, in order, with an open-addressed index. GHashTable would need an
// allocation for each pair.
typedef struct {
    GArray *pairs;
    uint32_t *slots; // a position in `pairs` plus 1, or 0
    size_t mask;
    Ia2StateId state; // where note_live() marks
} Search;

static uint32_t *find_slot(const Search *search, Pair pair)
{
    // Neighbouring states get neighbouring slots, which keeps the walk in the cache.
    const uint64_t key = (uint64_t)(pair.state / 8) << 32 | pair.symbol;
    size_t slot = (size_t)((key * 0x9E3779B97F4A7C15U) >> 32) + pair.state % 8;
    for (;; slot++) {
        uint32_t *entry = &search->slots[slot & search->mask];
        if (*entry == 0)
            return entry;
        const Pair known = g_array_index(search->pairs, Pair, *entry - 1);
        if (known.state == pair.state && known.symbol == pair.symbol)
            return entry;
    }
}

static void grow(Search *search)
{
    g_free(search->slots);
    search->mask = search->mask * 4 + 3;
    search->slots = g_new0(uint32_t, search->mask + 1);
    for (uint32_t i = 0; i < search->pairs->len; i++)
        *find_slot(search, g_array_index(search->pairs, Pair, i)) = i + 1;
}

static void note_live(const Ia2Expr *symbol, void *data)
{
    Search *search = data;
    if (symbol->symbol.is_length)
        return;
    if (search->pairs->len * (size_t)2 >= search->mask)
        grow(search);
    const Pair pair = {search->state, symbol->symbol.index};
    uint32_t *slot = find_slot(search, pair);
    if (*slot == 0) {
        g_array_append_val(search->pairs, pair);
        *slot = search->pairs->len;
    }
}

typedef struct {
    Search *search;
    const Ia2Transition *transition;
} Crossing;

// The register is needed just after the transition's updates.
static void note_needed(const Ia2Expr *symbol, void *data)
{
    const Crossing *crossing = data;
    const Ia2Expr *value = ia2_lookup_update(symbol, (void *)crossing->transition);
    crossing->search->state = crossing->transition->from;
    ia2_expr_visit_symbols(value ? value : symbol, note_live, crossing->search);
}

static void note_uses(Search *search, const Ia2Transition *t)
{
    search->state = t->from;
    ia2_expr_visit_symbols(t->guard, note_live, search);
    Crossing crossing = {search, t};
    ia2_expr_visit_symbols(t->move.index, note_needed, &crossing);
    if (!t->move.binds)
        ia2_expr_visit_symbols(t->move.value, note_needed, &crossing);
}

static int by_index(const void *a, const void *b)
{
    const uint32_t left = (*(const Ia2Expr *const *)a)->symbol.index;
    const uint32_t right = (*(const Ia2Expr *const *)b)->symbol.index;
    return (left > right) - (left < right);
}

static Ia2Liveness *group_by_state(const Ia2Automaton *automaton, const GArray *pairs)
{
    Ia2Liveness *liveness = g_new(Ia2Liveness, 1);
    const Ia2Expr **registers = liveness->registers = g_new(const Ia2Expr *, pairs->len + 1);
    uint32_t *first = liveness->first = g_new0(uint32_t, automaton->state_count + 2);
    for (size_t i = 0; i < pairs->len; i++)
        first[g_array_index(pairs, Pair, i).state + 2]++;
    for (size_t state = 2; state < automaton->state_count + 2; state++)
        first[state] += first[state - 1];
    for (size_t i = 0; i < pairs->len; i++) {
        const Pair pair = g_array_index(pairs, Pair, i);
        registers[first[pair.state + 1]++] = ia2_pool_symbol(automaton->pool, pair.symbol);
    }
    for (size_t state = 0; state < automaton->state_count; state++)
        if (first[state + 1] - first[state] > 1)
            qsort(registers + first[state], first[state + 1] - first[state], sizeof *registers,
                  by_index);
    return liveness;
}

static Ia2Liveness *analyse(const Ia2Automaton *automaton, size_t max_pairs,
                            const Ia2Deadline *deadline, Ia2Diag **error)
{
    g_autoptr(GArray) pairs = g_array_new(false, false, sizeof(Pair));
    Search search = {.pairs = pairs};
    for (size_t i = 0; i < automaton->transition_count; i++)
        note_uses(&search, &automaton->transitions[i]);

    g_auto(Ia2Incoming) incoming = ia2_incoming(automaton);
    bool going = true;
    for (size_t next = 0; going && next < pairs->len; next++) {
        const Pair pair = g_array_index(pairs, Pair, next);
        const Ia2Expr *symbol = ia2_pool_symbol(automaton->pool, pair.symbol);
        for (size_t i = incoming.first[pair.state]; i < incoming.first[pair.state + 1]; i++) {
            const Ia2Transition *t = incoming.transitions[i];
            if (!t->move.binds || t->move.value != symbol)
                note_needed(symbol, &(Crossing){&search, t});
        }
        if (pairs->len > max_pairs)
            going = ia2_fail(error, "the model is too large: its states times their live registers "
                                    "pass the limit of 16,000,000");
        else if (next % POLL_PAIRS == 0)
            going = ia2_deadline_check(deadline, error);
    }
    g_free(search.slots);
    return going ? group_by_state(automaton, pairs) : NULL;
}

Ia2Liveness *ia2_liveness_new(const Ia2Automaton *automaton)
{
    return analyse(automaton, SIZE_MAX, NULL, NULL);
}

Ia2Liveness *ia2_liveness_within(const Ia2Automaton *automaton, const Ia2Deadline *deadline,
                                 Ia2Diag **error)
{
    return analyse(automaton, MAX_PAIRS, deadline, error);
}

void ia2_liveness_free(Ia2Liveness *liveness)
{
    if (!liveness)
        return;
    g_free(liveness->registers);
    g_free(liveness->first);
    g_free(liveness);
}

const Ia2Expr *const *ia2_live_registers(const Ia2Liveness *liveness, Ia2StateId state,
                                         size_t *count)
{
    *count = liveness->first[state + 1] - liveness->first[state];
    return liveness->registers + liveness->first[state];
}

ptrdiff_t ia2_live_position(const Ia2Liveness *liveness, Ia2StateId state, const Ia2Expr *symbol)
{
    size_t count;
    const Ia2Expr *const *registers = ia2_live_registers(liveness, state, &count);
    const Ia2Expr *const *found = bsearch(&symbol, registers, count, sizeof *registers, by_index);
    return found ? found - liveness->registers : -1;
}

size_t ia2_live_position_count(const Ia2Liveness *liveness, const Ia2Automaton *automaton)
{
    return liveness->first[automaton->state_count];
}

bool ia2_is_live(const Ia2Liveness *liveness, Ia2StateId state, const Ia2Expr *symbol)
{
    return ia2_live_position(liveness, state, symbol) >= 0;
}
