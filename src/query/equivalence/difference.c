#include "query/equivalence/difference.h"

#include "ia2/model/build.h"
#include "query/equivalence/silence.h"

// A run that outlasts the first of these is suspected of never ending.
static const double FIRST_SECONDS = 0.1, SLOWER = 8;
// How long a term's own model is given to make a move, if it cannot finish and if it diverges.
static const double HOPELESS_SECONDS = 0.5, DIVERGING_SECONDS = 0.01;

// How far one automaton follows a play.
typedef struct {
    size_t accepted;
    Ia2RunResult instead;      // what it does at the next move, if that is Player's
    Ia2Move move;              // if it makes another
    const Ia2Transition *last; // of those that it took then, or NULL
} Progress;

// Goes on with `run` until `count` moves are accepted, or one is not.
static void advance(Ia2Run *run, const Ia2Play *play, size_t count, const Ia2Deadline *deadline,
                    Progress *progress)
{
    g_autoptr(GPtrArray) path = g_ptr_array_new();
    for (; progress->accepted < count; progress->accepted++) {
        const Ia2Move *wanted = ia2_play_move(play, progress->accepted);
        progress->instead = IA2_RUN_STUCK;
        if (ia2_move_by_opponent(wanted)) {
            if (!ia2_run_opponent(run, wanted))
                return;
            continue;
        }
        g_ptr_array_set_size(path, 0);
        progress->instead = ia2_run_player(run, deadline, &progress->move, path, NULL);
        progress->last = path->len > 0 ? path->pdata[path->len - 1] : NULL;
        if (progress->instead != IA2_RUN_MOVED || !ia2_move_equal(&progress->move, wanted))
            return;
    }
}

// What one side makes of a play.
typedef struct {
    bool known, complete;
    size_t accepted;
    Ia2Silence silence;
    const Ia2Loop *loop;      // in which it stays, if known
    const Ia2Expr *invariant; // that keeps it there, or NULL
} Fate;

static Fate run_side(const Ia2Side *side, const Ia2Play *play, const Ia2Deadline *deadline)
{
    g_autoptr(Ia2Run) run = ia2_run_new(side->cut ? side->cut : side->whole, play->lengths);
    Progress progress = {0};
    advance(run, play, play->moves->len, deadline, &progress);
    const Ia2StateId state = ia2_run_state(run);
    Fate fate = {.known = progress.instead != IA2_RUN_STOPPED,
                 .complete =
                     progress.accepted == play->moves->len && side->whole->states[state].final,
                 .accepted = progress.accepted,
                 .loop = side->loops->loop_of[state]};
    if (progress.instead == IA2_RUN_LOOPS) {
        fate.silence = IA2_SILENCE_LOOPS;
    } else if (progress.instead == IA2_RUN_STUCK) {
        const Ia2Loop *loop = progress.last ? ia2_loop_at(side->loops, progress.last->from) : NULL;
        const bool caught = loop && progress.last->guard == loop->diverges;
        fate.silence = caught ? IA2_SILENCE_LOOPS : IA2_SILENCE_STUCK;
        fate.loop = caught ? loop : NULL;
        fate.invariant = caught ? loop->diverges : NULL;
    }
    return fate;
}

// Tries to prove that a side which was stopped would never have answered.
static void suspect(Ia2Solver *solver, const Ia2Side *side, const Ia2Play *play,
                    const Ia2Deadline *deadline, Fate *fate)
{
    g_autoptr(Ia2Run) run = ia2_run_new(side->whole, play->lengths);
    Progress progress = {0};
    advance(run, play, fate->accepted, deadline, &progress);
    if (progress.accepted < fate->accepted)
        return;
    const Ia2Deadline share = ia2_deadline_within(deadline, ia2_deadline_left(deadline) / 2);
    g_autoptr(Ia2Reach) reach = ia2_reach_beyond_silence(solver, side, run, &share, NULL);
    if (!reach || reach->verdict != IA2_UNREACHABLE)
        return;
    fate->known = true;
    fate->silence = IA2_SILENCE_LOOPS;
    // With more loops than one in the proof, it does not say in which the run stays.
    if (reach->invariants->len == 1) {
        const Ia2Invariant *invariant = &g_array_index(reach->invariants, Ia2Invariant, 0);
        fate->loop = ia2_loop_at(side->loops, invariant->state);
        fate->invariant = invariant->holds;
    } else {
        fate->loop = NULL;
    }
}

static bool find_fates(const Ia2Contest *contest, const Ia2Play *play, const Ia2Deadline *patience,
                       Fate fates[2])
{
    double seconds = FIRST_SECONDS;
    for (bool first = true, last = false; !last && !(fates[0].known && fates[1].known);
         first = false) {
        last = seconds >= ia2_deadline_left(patience);
        for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++) {
            const Ia2Deadline turn = ia2_deadline_within(patience, seconds);
            if (!fates[hand].known)
                fates[hand] = run_side(contest->sides[hand], play, &turn);
            if (!fates[hand].known && first)
                suspect(contest->solver, contest->sides[hand], play, patience, &fates[hand]);
        }
        seconds *= SLOWER;
    }
    return fates[IA2_LEFT].known && fates[IA2_RIGHT].known;
}

// Runs the other term's own model to see where it parts, which may be later than its side does: a
// side stops as soon as it cannot finish. False if the two disagree.
static bool find_parting(Ia2Witness *witness, const Fate *fate, const Ia2Deadline *deadline,
                         Ia2Silence *silence)
{
    const Ia2Play *play = witness->play;
    g_autoptr(Ia2Run) run = ia2_run_new(witness->other.model, play->lengths);
    Progress progress = {0};
    advance(run, play, fate->accepted, deadline, &progress);
    if (progress.accepted < fate->accepted)
        return false;
    const bool loops = fate->silence == IA2_SILENCE_LOOPS;
    const Ia2Deadline brief =
        ia2_deadline_within(deadline, loops ? DIVERGING_SECONDS : HOPELESS_SECONDS);
    advance(run, play, play->moves->len, fate->silence == IA2_SILENCE_NONE ? deadline : &brief,
            &progress);
    witness->parting = progress.accepted;
    if (progress.accepted == play->moves->len)
        return false;
    if (progress.instead == IA2_RUN_MOVED)
        witness->other_move = progress.move;
    *silence = progress.instead == IA2_RUN_MOVED     ? IA2_SILENCE_NONE
               : loops                               ? IA2_SILENCE_LOOPS
               : progress.instead == IA2_RUN_STOPPED ? IA2_SILENCE_HOPELESS
                                                     : IA2_SILENCE_STUCK;
    return fate->silence == IA2_SILENCE_STUCK ||
           (progress.accepted == fate->accepted && *silence == fate->silence);
}

static bool take_subject(const Ia2Contest *contest, Ia2Hand hand, Ia2Subject *subject,
                         const Ia2Deadline *deadline, Ia2Diag **error)
{
    subject->judgement = ia2_judgement_ref(contest->claim->terms[hand]);
    subject->model = ia2_model(contest->pool, subject->judgement, contest->claim->settings,
                               IA2_FORM_DRAWN, deadline, error);
    return subject->model != NULL;
}

static bool make_witness(const Ia2Contest *contest, Ia2Hand owner, const Ia2Play *play,
                         const Fate *fate, const Ia2Deadline *deadline, Ia2Diag **error)
{
    const Ia2Hand other = ia2_other_hand(owner);
    g_autoptr(Ia2Witness) witness = g_new(Ia2Witness, 1);
    *witness = (Ia2Witness){.kind = IA2_WITNESS_DIFFERENCE,
                            .settings = contest->claim->settings,
                            .arena = contest->arena,
                            .play = ia2_play_copy(play),
                            .complete = true,
                            .shortest = play->moves->len <= contest->fewest_moves,
                            .subject_is_left = owner == IA2_LEFT};
    Ia2Replay replay;
    if (!take_subject(contest, owner, &witness->subject, deadline, error) ||
        !take_subject(contest, other, &witness->other, deadline, error) ||
        !ia2_replay(witness->subject.model, play, deadline, &replay, NULL, error))
        return false;

    Ia2Comparison *result = contest->result;
    if (!replay.complete || !find_parting(witness, fate, deadline, &result->silence))
        return ia2_deadline_check(deadline, error);
    if (result->silence == IA2_SILENCE_LOOPS && fate->loop)
        result->trap =
            (Ia2LoopFact){.hand = other,
                          .line = contest->sides[other]->whole->states[fate->loop->head].line,
                          .diverges = fate->invariant};
    result->verdict = IA2_CLAIM_FAILS;
    result->witness = g_steal_pointer(&witness);
    return true;
}

bool ia2_confirm_difference(const Ia2Contest *contest, const Ia2Play *play,
                            const Ia2Deadline *patience, const Ia2Deadline *deadline,
                            Ia2Diag **error)
{
    Fate fates[2] = {0};
    if (!find_fates(contest, play, patience, fates))
        return ia2_deadline_check(deadline, error);
    const Ia2Hand owner = fates[IA2_LEFT].complete ? IA2_LEFT : IA2_RIGHT;
    const Fate *other = &fates[ia2_other_hand(owner)];
    if (!fates[owner].complete || other->complete || !contest->claim->below[owner])
        return true;
    return make_witness(contest, owner, play, other, deadline, error);
}
