// Tries one schedule after another: each briefly, then those that only lacked time, for longer.
#include "ia2/query/equivalence.h"

#include "ia2/model/build.h"
#include "query/equivalence/agenda.h"
#include "query/equivalence/alignment.h"
#include "query/equivalence/attempt.h"
#include "query/equivalence/cells.h"

// A first turn is the less of these seconds and this part of the time. Each round's are longer.
static const double FIRST_SECONDS = 1.2, FIRST_SHARE = 0.12, LONGER = 4;

static bool check_types(const Ia2Claim *claim, Ia2Diag **error)
{
    const Ia2Type *left = claim->terms[IA2_LEFT]->term->type;
    const Ia2Type *right = claim->terms[IA2_RIGHT]->term->type;
    if (ia2_type_equal(left, right))
        return true;
    g_autofree char *left_text = ia2_type_text(left, false);
    g_autofree char *right_text = ia2_type_text(right, false);
    ia2_fail(error, "the terms have different types: the left is %s and the right is %s", left_text,
             right_text);
    const Ia2TypeKind lesser = MIN(left->kind, right->kind), greater = MAX(left->kind, right->kind);
    if ((lesser == IA2_TYPE_EXPINT && greater == IA2_TYPE_VARINT) ||
        (lesser == IA2_TYPE_EXPBOOL && greater == IA2_TYPE_VARBOOL))
        return ia2_hint(error, "a term that ends in a variable l is a variable; `!l` is its value");
    return ia2_hint(error, "only terms that fit in the same contexts can be compared");
}

static bool prepare(Ia2Contest *contest, const Ia2Deadline *deadline, Ia2Diag **error)
{
    const Ia2Claim *claim = contest->claim;
    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++) {
        g_autoptr(Ia2Automaton) model = ia2_model(contest->pool, claim->terms[hand],
                                                  claim->settings, IA2_FORM_LOOPS, deadline, error);
        if (!model)
            return false;
        g_autoptr(Ia2Automaton) split = ia2_split_arrays(model, claim->terms[hand]->term);
        contest->symbol_ends[hand] = ia2_pool_symbol_count(contest->pool);
        contest->sides[hand] = ia2_side_new(split);
    }
    contest->match = ia2_match(contest->sides);
    contest->arena = ia2_arena_union(contest->pool, contest->sides[IA2_LEFT]->whole->arena,
                                     contest->sides[IA2_RIGHT]->whole->arena, error);
    return contest->arena != NULL;
}

// Gives a turn to each schedule from `first` on, and keeps those that are tired. A turn is at most
// `longest` seconds and half of the time left. But if nothing `follows`, the last schedule gets all
// of the time when it has no rival or no other round could come.
static bool take_turns(Ia2Contest *contest, GArray *agenda, guint first, double longest,
                       bool follows, const Ia2Deadline *deadline, Ia2Diag **error)
{
    for (guint i = first; i < agenda->len && contest->result->verdict == IA2_CLAIM_UNKNOWN;) {
        const double left = ia2_deadline_left(deadline);
        const bool last = !follows && i + 1 == agenda->len && (i == 0 || 2 * longest >= left);
        const double seconds = last ? left : MIN(longest, left / 2);
        Ia2Schedule *schedule = &g_array_index(agenda, Ia2Schedule, i);
        const Ia2AttemptOutcome outcome = ia2_attempt(contest, schedule, seconds, deadline, error);
        if (outcome == IA2_ATTEMPT_FAILED)
            return false;
        if (outcome == IA2_ATTEMPT_TIRED && !last && !schedule->brief)
            i++;
        else
            g_array_remove_index(agenda, i);
        if (outcome == IA2_ATTEMPT_USELESS && agenda->len == 0)
            g_clear_pointer(&contest->failure, g_free);
    }
    return true;
}

static bool decide(Ia2Contest *contest, const Ia2Deadline *deadline, Ia2Diag **error)
{
    g_autoptr(GArray) alignments = ia2_alignments(contest, deadline, error);
    if (!alignments)
        return false;
    g_autoptr(GArray) agenda = g_array_new(FALSE, FALSE, sizeof(Ia2Schedule));
    g_autoptr(GArray) reserve = g_array_new(FALSE, FALSE, sizeof(Ia2Schedule));
    double turn = MIN(FIRST_SECONDS, FIRST_SHARE * ia2_deadline_left(deadline));
    for (guint i = 0; i < alignments->len && contest->result->verdict == IA2_CLAIM_UNKNOWN; i++) {
        const guint first = agenda->len;
        if (!ia2_plan(contest, g_array_index(alignments, Ia2Schedule, i), agenda,
                      i == 0 ? reserve : NULL, deadline, error) ||
            !take_turns(contest, agenda, first, turn, i + 1 < alignments->len || reserve->len > 0,
                        deadline, error))
            return false;
    }
    guint first = agenda->len;
    g_array_append_vals(agenda, reserve->data, reserve->len);
    while (agenda->len > 0 && contest->result->verdict == IA2_CLAIM_UNKNOWN) {
        if (!take_turns(contest, agenda, first, turn, false, deadline, error))
            return false;
        first = 0;
        turn *= LONGER;
    }
    return true;
}

static char *reason_of(const Ia2Contest *contest, const Ia2Diag *cause)
{
    const char *failure = contest->failure ? contest->failure : cause ? cause->message : NULL;
    if (contest->doubt && failure)
        return g_strconcat(contest->doubt, "; ", failure, NULL);
    if (contest->doubt || failure)
        return g_strdup(contest->doubt ? contest->doubt : failure);
    return g_strdup("a play that seems to tell the terms apart could not be run to its end");
}

static void contest_clear(Ia2Contest *contest)
{
    ia2_side_free(contest->sides[IA2_LEFT]);
    ia2_side_free(contest->sides[IA2_RIGHT]);
    ia2_match_clear(&contest->match);
    g_free(contest->doubt);
    g_free(contest->failure);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Ia2Contest, contest_clear)

Ia2Comparison *ia2_compare(Ia2Solver *solver, const Ia2Claim *claim, const Ia2Deadline *deadline,
                           Ia2Diag **error)
{
    if (!check_types(claim, error))
        return NULL;
    g_autoptr(Ia2Comparison) result = g_new(Ia2Comparison, 1);
    *result = (Ia2Comparison){.verdict = IA2_CLAIM_UNKNOWN,
                              .pool = ia2_pool_new(),
                              .links = g_array_new(FALSE, FALSE, sizeof(Ia2Link)),
                              .loops = g_array_new(FALSE, FALSE, sizeof(Ia2LoopFact))};
    g_auto(Ia2Contest)
        contest = {.solver = solver, .claim = claim, .pool = result->pool, .result = result};
    g_autoptr(Ia2Diag) cause = NULL;
    const bool ended = prepare(&contest, deadline, &cause) && decide(&contest, deadline, &cause);
    if (!ended && cause->kind != IA2_DIAG_TIMEOUT) {
        if (error && !*error)
            *error = g_steal_pointer(&cause);
        return NULL;
    }
    if (result->verdict == IA2_CLAIM_UNKNOWN)
        result->reason = reason_of(&contest, cause);
    return g_steal_pointer(&result);
}

void ia2_comparison_free(Ia2Comparison *comparison)
{
    if (!comparison)
        return;
    g_array_unref(comparison->links);
    g_array_unref(comparison->loops);
    ia2_witness_free(comparison->witness);
    g_free(comparison->reason);
    ia2_pool_unref(comparison->pool);
    g_free(comparison);
}
