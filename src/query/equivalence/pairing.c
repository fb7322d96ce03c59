// A data-flow analysis that starts by taking all that it sees to hold for ever, and takes it back
// as other ways into a position turn up.
#include "query/equivalence/pairing.h"

#include "query/equivalence/twins.h"

static guint position_hash(const void *key)
{
    const Ia2JointPosition *at = key;
    return (guint)ia2_fingerprint_mix(at->states[IA2_LEFT], at->states[IA2_RIGHT]);
}

static gboolean position_equal(const void *a, const void *b)
{
    const Ia2JointPosition *p = a, *q = b;
    return p->states[IA2_LEFT] == q->states[IA2_LEFT] && p->laps[IA2_LEFT] == q->laps[IA2_LEFT] &&
           p->states[IA2_RIGHT] == q->states[IA2_RIGHT] && p->laps[IA2_RIGHT] == q->laps[IA2_RIGHT];
}

static size_t register_count(const Ia2Pair *pair)
{
    return pair->counts[IA2_LEFT] + pair->counts[IA2_RIGHT];
}

static Ia2Pair *add_pair(Ia2Pairing *pairing, Ia2JointPosition at)
{
    Ia2Pair *pair = g_new(Ia2Pair, 1);
    *pair = (Ia2Pair){.at = at, .index = pairing->pairs->len};
    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++) {
        const Ia2Side *side = pairing->schedule.sides[hand];
        pair->registers[hand] =
            ia2_live_registers(side->liveness, at.states[hand], &pair->counts[hand]);
        pair->priority += ia2_position_parted(&pairing->schedule, at, hand)
                              ? UINT32_MAX
                              : side->loops->order[at.states[hand]];
    }
    pair->values = g_new0(Ia2Fingerprint, register_count(pair));
    pair->ties = g_new0(Ia2Tie, register_count(pair));
    pair->twins = g_new0(const Ia2Expr *, pair->counts[IA2_RIGHT]);
    g_ptr_array_add(pairing->pairs, pair);
    g_hash_table_insert(pairing->by_position, &pair->at, pair);
    return pair;
}

static void pair_free(void *data)
{
    Ia2Pair *pair = data;
    g_free(pair->values);
    g_free(pair->ties);
    g_free(pair->twins);
    g_free(pair);
}

const Ia2Pair *ia2_pairing_find(const Ia2Pairing *pairing, Ia2JointPosition at)
{
    return g_hash_table_lookup(pairing->by_position, &at);
}

void ia2_pairing_focus(Ia2Pairing *pairing, const Ia2Pair *pair)
{
    const Ia2Fingerprint *value = pair->values;
    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++)
        for (size_t i = 0; i < pair->counts[hand]; i++) {
            const uint32_t index = pair->registers[hand][i]->symbol.index;
            pairing->values[index] = *value++;
            pairing->twins[index] = hand == IA2_RIGHT ? pair->twins[i] : NULL;
        }
}

static const Ia2Expr *lookup_twin(const Ia2Expr *symbol, void *twins)
{
    return ((const Ia2Expr **)twins)[symbol->symbol.index];
}

const Ia2Expr *ia2_pairing_rewrite(const Ia2Pairing *pairing, const Ia2Expr *expr)
{
    return ia2_substitute(pairing->pool, expr, lookup_twin, pairing->twins);
}

static const Ia2Expr *same(const Ia2Pairing *pairing, const Ia2Expr *left, const Ia2Expr *right)
{
    return left ? ia2_binary(pairing->pool, IA2_EXPR_EQ, left, ia2_pairing_rewrite(pairing, right))
                : ia2_truth(pairing->pool, true);
}

static const Ia2Expr *values_guard(const Ia2Pairing *pairing, const Ia2JointStep *step,
                                   bool *likely)
{
    const Ia2Move *left = &step->tested[IA2_LEFT]->move, *right = &step->tested[IA2_RIGHT]->move;
    const Ia2Expr *agree = ia2_and(pairing->pool, same(pairing, left->index, right->index),
                                   same(pairing, left->value, right->value));
    const Ia2Expr *guard = step->values == IA2_STEP_AGREE ? agree : ia2_not(pairing->pool, agree);
    *likely = ia2_fingerprint(guard, pairing->values) != 0;
    return guard;
}

static bool seem_to_clash(const Ia2Pairing *pairing, const Ia2Expr *a, const Ia2Expr *b)
{
    if (a->kind == IA2_EXPR_AND)
        return seem_to_clash(pairing, b, a->operands[0]) ||
               seem_to_clash(pairing, b, a->operands[1]);
    if (b->kind == IA2_EXPR_AND)
        return seem_to_clash(pairing, b, a);
    return ia2_fingerprint(a, pairing->values) ==
           ia2_fingerprint_not(ia2_fingerprint(b, pairing->values));
}

// The guards out of a silent state exclude each other, so the left transition is not taken when the
// right guard is that of another.
static const Ia2Expr *silent_guard(const Ia2Pairing *pairing, const Ia2Transition *t,
                                   const Ia2Expr *right, bool *likely)
{
    *likely = !seem_to_clash(pairing, t->guard, right);
    const Ia2Fingerprint fingerprint = ia2_fingerprint(right, pairing->values);
    const bool own = fingerprint == ia2_fingerprint(t->guard, pairing->values);
    IA2_EACH_TRANSITION (sibling, ia2_schedule_automaton(&pairing->schedule, IA2_LEFT), t->from) {
        if (sibling != t && sibling->guard == right)
            return ia2_truth(pairing->pool, false);
        *likely &= own || ia2_fingerprint(sibling->guard, pairing->values) != fingerprint;
    }
    return ia2_guard_simplify(pairing->guards, ia2_and(pairing->pool, t->guard, right));
}

const Ia2Expr *ia2_pairing_guard(const Ia2Pairing *pairing, const Ia2JointStep *step, bool *likely)
{
    const Ia2Transition *t = step->tested[IA2_LEFT], *u = step->tested[IA2_RIGHT];
    const Ia2Expr *always = ia2_truth(pairing->pool, true);
    const Ia2Expr *left = t ? t->guard : always;
    const Ia2Expr *right = u ? ia2_pairing_rewrite(pairing, u->guard) : always;
    const Ia2Expr *guard;
    *likely = true;
    if (t && u && step->values != IA2_STEP_PLAIN)
        guard = values_guard(pairing, step, likely);
    else if (t && u && left != right && !ia2_move_is_visible(&t->move))
        guard = silent_guard(pairing, t, right, likely);
    else
        guard = ia2_and(pairing->pool, left, right);
    *likely = (*likely || pairing->schedule.wary) && !ia2_is_false(guard);
    return guard;
}

// The fingerprints with which a step from the pair in focus arrives at `to`.
static Ia2Fingerprint *values_after(const Ia2Pairing *pairing, const Ia2Pair *from,
                                    const Ia2JointStep *step, const Ia2Pair *to)
{
    Ia2Fingerprint *values = g_new(Ia2Fingerprint, register_count(to)), *next = values;
    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++) {
        const Ia2Transition *t = step->taken[hand];
        for (size_t i = 0; i < to->counts[hand]; i++) {
            const Ia2Expr *symbol = to->registers[hand][i];
            const Ia2Expr *update = t ? ia2_lookup_update(symbol, (void *)t) : NULL;
            *next++ = t && t->move.binds && t->move.value == symbol
                          ? ia2_fingerprint_mix(UINT64_MAX, from->index)
                          : ia2_fingerprint(update ? update : symbol, pairing->values);
        }
    }
    return values;
}

// Follows step number `number` from the pair in focus. Returns where it leads, if that is news.
static Ia2Pair *follow(Ia2Pairing *pairing, const Ia2Pair *from, const Ia2JointStep *step,
                       size_t number)
{
    Ia2Pair *to = g_hash_table_lookup(pairing->by_position, &step->to);
    bool news = !to;
    if (news) {
        to = add_pair(pairing, step->to);
        to->source = from;
        to->source_step = number;
    }
    to->join |= to->source != from || to->source_step != number;
    g_autofree Ia2Fingerprint *values = values_after(pairing, from, step, to);
    if (to->join)
        return ia2_ties_merge(to->ties, to->values, values, register_count(to), to->index) ? to
                                                                                           : NULL;
    for (size_t i = 0; i < register_count(to); i++) {
        news |= to->values[i] != values[i];
        to->values[i] = values[i];
    }
    return news ? to : NULL;
}

// Earlier parts of the terms first, so that a loop settles before what follows it is looked at.
static int compare_priority(const void *a, const void *b)
{
    const Ia2Pair *p = a, *q = b;
    if (p->priority != q->priority)
        return p->priority < q->priority ? -1 : 1;
    return (p->index > q->index) - (p->index < q->index);
}

static void visit(Ia2Pairing *pairing, Ia2Pair *pair, GTree *agenda)
{
    if (!pairing->schedule.wary)
        ia2_choose_twins(pairing->pool, pair);
    ia2_pairing_focus(pairing, pair);
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(Ia2JointStep));
    ia2_steps(&pairing->schedule, pair->at, steps);
    for (size_t i = 0; i < steps->len; i++) {
        const Ia2JointStep *step = &g_array_index(steps, Ia2JointStep, i);
        bool likely;
        ia2_pairing_guard(pairing, step, &likely);
        Ia2Pair *changed = likely ? follow(pairing, pair, step, i) : NULL;
        if (changed)
            g_tree_insert(agenda, changed, NULL);
    }
}

Ia2Pairing *ia2_pairing_new(const Ia2Schedule *schedule, size_t most, const Ia2Deadline *deadline,
                            Ia2Diag **error)
{
    Ia2Pool *pool = schedule->sides[IA2_LEFT]->whole->pool;
    const size_t symbol_count = ia2_pool_symbol_count(pool);
    g_autoptr(Ia2Pairing) pairing = g_new(Ia2Pairing, 1);
    *pairing = (Ia2Pairing){.schedule = *schedule,
                            .pool = pool,
                            .pairs = g_ptr_array_new_with_free_func(pair_free),
                            .by_position = g_hash_table_new(position_hash, position_equal),
                            .guards = ia2_guards_new(pool),
                            .values = g_new(Ia2Fingerprint, symbol_count),
                            .twins = g_new0(const Ia2Expr *, symbol_count)};
    for (size_t i = 0; i < symbol_count; i++)
        pairing->values[i] = ia2_fingerprint_mix(UINT64_MAX - 2, i);

    g_autoptr(GTree) agenda = g_tree_new(compare_priority);
    g_tree_insert(agenda, add_pair(pairing, (Ia2JointPosition){0}), NULL);
    while (g_tree_nnodes(agenda) > 0) {
        Ia2Pair *pair = g_tree_node_key(g_tree_node_first(agenda));
        g_tree_remove(agenda, pair);
        visit(pairing, pair, agenda);
        if (!ia2_deadline_check(deadline, error))
            return NULL;
        if (pairing->pairs->len > most) {
            ia2_fail(error, "the product of the two models has more than %zu states", most);
            return NULL;
        }
    }
    return g_steal_pointer(&pairing);
}

void ia2_pairing_free(Ia2Pairing *pairing)
{
    if (!pairing)
        return;
    g_hash_table_unref(pairing->by_position);
    g_ptr_array_unref(pairing->pairs);
    ia2_guards_free(pairing->guards);
    g_free(pairing->values);
    g_free(pairing->twins);
    g_free(pairing);
}
