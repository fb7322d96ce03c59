#include "query/equivalence/relation.h"

#include "ia2/solve/formula.h"
#include "query/equivalence/survey.h"

typedef struct {
    const Ia2Contest *contest;
    GHashTable *names[2]; // by hand: the set of the names of its registers that are shown
    GHashTable *shown;    // in one link: from a register to the symbol that is shown for it
} Naming;

static Ia2Hand hand_of(const Naming *naming, const Ia2Expr *symbol)
{
    return symbol->symbol.index < naming->contest->symbol_ends[IA2_LEFT] ? IA2_LEFT : IA2_RIGHT;
}

static bool is_register(const Naming *naming, const Ia2Expr *symbol)
{
    return !symbol->symbol.is_length &&
           symbol->symbol.index < naming->contest->symbol_ends[IA2_RIGHT];
}

static void note_name(const Ia2Expr *symbol, void *data)
{
    Naming *naming = data;
    if (is_register(naming, symbol))
        g_hash_table_add(naming->names[hand_of(naming, symbol)], (gpointer)ia2_shown_name(symbol));
}

static gboolean looks_like(void *symbol G_GNUC_UNUSED, void *shown, void *data)
{
    const Ia2Symbol *a = &((const Ia2Expr *)shown)->symbol, *b = data;
    return a->subscript == b->subscript && g_str_equal(a->name, b->name);
}

// A name that both terms use gets a subscript, and one that a term uses twice gets a prime.
static const Ia2Expr *lookup_shown(const Ia2Expr *symbol, void *data)
{
    Naming *naming = data;
    if (!is_register(naming, symbol))
        return NULL;
    const Ia2Expr *shown = g_hash_table_lookup(naming->shown, symbol);
    if (shown)
        return shown;
    const Ia2Hand hand = hand_of(naming, symbol);
    Ia2Symbol named = {.name = ia2_shown_name(symbol)};
    if (g_hash_table_contains(naming->names[ia2_other_hand(hand)], named.name)) {
        named.subscript = hand == IA2_LEFT ? 1 : 2;
        naming->contest->result->subscripts = true;
    }
    g_autoptr(GString) name = g_string_new(named.name);
    while (g_hash_table_find(naming->shown, looks_like, &named))
        named.name = g_string_append_c(name, '\'')->str;
    shown = ia2_symbol(naming->contest->pool, symbol->sort, named);
    g_hash_table_insert(naming->shown, (gpointer)symbol, (gpointer)shown);
    return shown;
}

static void note_live_names(Naming *naming, const Ia2Pair *pair)
{
    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++)
        for (size_t i = 0; i < pair->counts[hand]; i++)
            note_name(pair->registers[hand][i], naming);
}

static Ia2Link link_at(const Ia2Pairing *pairing, const Ia2Pair *pair, const Ia2Expr *invariant)
{
    Ia2Pool *pool = pairing->pool;
    Ia2Link link = {.holds = ia2_truth(pool, true)};
    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++) {
        link.places[hand] = pairing->schedule.sides[hand]->whole->states[pair->at.states[hand]];
        link.parted[hand] = ia2_position_parted(&pairing->schedule, pair->at, hand);
        const Ia2Loop *loop = ia2_position_loop(&pairing->schedule, pair->at, hand);
        link.later |= loop && pairing->schedule.paces[hand][loop->index].lead > 0;
        const Ia2Automaton *side = pairing->schedule.sides[hand]->whole;
        IA2_EACH_TRANSITION (t, side, pair->at.states[hand])
            if (ia2_move_is_visible(&t->move) && !ia2_move_by_opponent(&t->move))
                link.awaited = t->move;
    }
    for (size_t i = 0; i < pair->counts[IA2_RIGHT]; i++) {
        const Ia2Expr *twin = pair->twins[i], *own = pair->registers[IA2_RIGHT][i];
        if (twin)
            link.holds =
                ia2_and(pool, link.holds,
                        twin->kind == IA2_EXPR_SYMBOL ? ia2_binary(pool, IA2_EXPR_EQ, twin, own)
                                                      : ia2_binary(pool, IA2_EXPR_EQ, own, twin));
    }
    if (invariant)
        link.holds = ia2_and(pool, link.holds, invariant);
    return link;
}

static void record_links(const Ia2Contest *contest, const Ia2Pairing *pairing,
                         const Ia2Product *product, const GArray *invariants)
{
    const Ia2Automaton *automaton = product->automaton;
    g_autofree const Ia2Expr **holds = g_new0(const Ia2Expr *, automaton->state_count);
    for (size_t i = 0; invariants && i < invariants->len; i++) {
        const Ia2Invariant *invariant = &g_array_index(invariants, Ia2Invariant, i);
        holds[invariant->state] = invariant->holds;
    }
    g_autoptr(GHashTable) left = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) right = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) shown = g_hash_table_new(NULL, NULL);
    Naming naming = {contest, {left, right}, shown};

    GArray *links = contest->result->links;
    for (Ia2StateId state = 0; state < automaton->state_count; state++) {
        if (automaton->states[state].loop == IA2_LOOP_NONE)
            continue;
        const Ia2Link link = link_at(pairing, product->pairs->pdata[state], holds[state]);
        if (!ia2_is_constant(link.holds)) {
            note_live_names(&naming, product->pairs->pdata[state]);
            g_array_append_val(links, link);
        }
    }
    for (size_t i = 0; i < links->len; i++) {
        Ia2Link *link = &g_array_index(links, Ia2Link, i);
        g_hash_table_remove_all(shown);
        const Ia2Expr **parts[] = {&link->holds, &link->awaited.index, &link->awaited.value};
        for (size_t j = 0; j < G_N_ELEMENTS(parts); j++)
            *parts[j] = ia2_substitute(contest->pool, *parts[j], lookup_shown, &naming);
    }
}

static Ia2LoopFact fact_about(const Ia2Side *side, Ia2Hand hand, const Ia2Loop *loop)
{
    const size_t count = loop->ranking ? loop->ranking->len : 0;
    const Ia2Expr **ranking = ia2_pool_alloc(side->whole->pool, (count + 1) * sizeof *ranking);
    for (size_t i = 0; i < count; i++)
        ranking[i] = loop->ranking->pdata[i];
    return (Ia2LoopFact){hand, side->whole->states[loop->head].line, loop->diverges, ranking, count,
                         0};
}

void ia2_record_proof(const Ia2Contest *contest, const Ia2Pairing *pairing,
                      const Ia2Product *product, const GArray *invariants)
{
    Ia2Comparison *result = contest->result;
    result->verdict = IA2_CLAIM_HOLDS;
    record_links(contest, pairing, product, invariants);

    // A loop that the proof shows never to run alone needs no word, whatever is known of it.
    g_autofree bool *unreached = g_new0(bool, pairing->pairs->len);
    for (size_t i = 0; invariants && i < invariants->len; i++) {
        const Ia2Invariant *invariant = &g_array_index(invariants, Ia2Invariant, i);
        const Ia2Pair *pair = product->pairs->pdata[invariant->state];
        if (pair && ia2_is_false(invariant->holds))
            unreached[pair->index] = true;
    }
    g_auto(Ia2Survey) survey = ia2_survey(pairing, unreached);
    result->in_step = survey.in_step;
    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++) {
        const Ia2Side *side = contest->sides[hand];
        for (size_t i = 0; i < side->loops->loops->len; i++) {
            const Ia2Loop *loop = ia2_loop(side->loops, i);
            const bool trusted = ia2_schedule_trusts(&pairing->schedule, loop);
            if (!survey.lone[hand][i] || (!trusted && pairing->schedule.patience == 0))
                continue;
            Ia2LoopFact fact = fact_about(side, hand, loop);
            fact.rounds = trusted ? 0 : pairing->schedule.patience;
            g_array_append_val(result->loops, fact);
        }
    }
}
