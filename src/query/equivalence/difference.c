#include "query/equivalence/difference.h"

#include "ia2/model/build.h"
#include "ia2/model/run.h"

// How long a term that cannot finish is given to make its next move.
static const double HOPELESS_SECONDS = 0.5;

static const Ia2Automaton *decisive(const Ia2Side *side)
{
    return side->cut ? side->cut : side->whole;
}

// Finds out why a side makes no move after the first `accepted` ones, which it does make.
static void explain_silence(const Ia2Contest *contest, Ia2Hand hand, const Ia2Play *play,
                            size_t accepted, const Ia2Deadline *deadline)
{
    const Ia2Side *side = contest->sides[hand];
    g_autoptr(Ia2Run) run = ia2_run_new(decisive(side), play->lengths);
    g_autoptr(GPtrArray) path = g_ptr_array_new();
    Ia2RunResult outcome = IA2_RUN_MOVED;
    for (size_t i = 0; i <= accepted && outcome == IA2_RUN_MOVED; i++) {
        Ia2Move move;
        g_ptr_array_set_size(path, 0);
        if (ia2_move_by_opponent(ia2_play_move(play, i)))
            ia2_run_opponent(run, ia2_play_move(play, i));
        else
            outcome = ia2_run_player(run, deadline, &move, path, NULL);
    }
    const Ia2Transition *last = path->len > 0 ? path->pdata[path->len - 1] : NULL;
    const Ia2Loop *loop = NULL;
    if (outcome == IA2_RUN_LOOPS) {
        contest->result->silence = IA2_SILENCE_REPEATS;
        loop = side->loops->loop_of[ia2_run_state(run)];
    } else if (outcome == IA2_RUN_STUCK && last) {
        loop = ia2_loop_at(side->loops, last->from);
        if (!loop || last->guard != loop->diverges)
            return;
        contest->result->silence = IA2_SILENCE_CAUGHT;
    }
    if (loop)
        contest->result->trap = (Ia2LoopFact){
            .hand = hand, .line = side->whole->states[loop->head].line, .diverges = loop->diverges};
}

// Runs the other term's own model to see where it parts, which may be later than its side does: a
// side stops as soon as it cannot finish. False if the two disagree.
static bool find_parting(Ia2Comparison *result, Ia2Witness *witness, const Ia2Replay *on_side,
                         const Ia2Deadline *deadline)
{
    const bool loops = result->silence != IA2_SILENCE_NONE;
    g_autoptr(Ia2Play) played = ia2_play_copy(witness->play);
    if (loops)
        g_array_set_size(played->moves, (guint)on_side->accepted);
    const Ia2Deadline brief = ia2_deadline_within(deadline, HOPELESS_SECONDS);
    const bool hopeless = !loops && on_side->instead == IA2_RUN_STUCK;
    Ia2Replay replay;
    const bool ended =
        ia2_replay(witness->other.model, played, hopeless ? &brief : deadline, &replay, NULL, NULL);
    witness->parting = replay.accepted;
    if (!ended) {
        result->silence = IA2_SILENCE_HOPELESS;
        return hopeless && replay.accepted >= on_side->accepted;
    }
    if (!loops && replay.instead == IA2_RUN_MOVED)
        witness->other_move = replay.move;
    else if (!loops)
        result->silence = IA2_SILENCE_STUCK;
    return !replay.complete && replay.accepted >= on_side->accepted;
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
                         const Ia2Replay *on_other, const Ia2Deadline *deadline, Ia2Diag **error)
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
    result->silence = IA2_SILENCE_NONE;
    result->trap = (Ia2LoopFact){0};
    if (on_other->instead != IA2_RUN_MOVED)
        explain_silence(contest, other, play, on_other->accepted, deadline);
    if (!replay.complete || !find_parting(result, witness, on_other, deadline))
        return ia2_deadline_check(deadline, error);
    result->verdict = IA2_CLAIM_FAILS;
    result->witness = g_steal_pointer(&witness);
    return true;
}

bool ia2_confirm_difference(const Ia2Contest *contest, const Ia2Play *play,
                            const Ia2Deadline *patience, const Ia2Deadline *deadline,
                            Ia2Diag **error)
{
    Ia2Replay replays[2];
    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++)
        if (!ia2_replay(decisive(contest->sides[hand]), play, patience, &replays[hand], NULL, NULL))
            return ia2_deadline_check(deadline, error);
    const Ia2Hand owner = replays[IA2_LEFT].complete ? IA2_LEFT : IA2_RIGHT;
    const Ia2Replay *on_other = &replays[ia2_other_hand(owner)];
    if (!replays[owner].complete || on_other->complete || !contest->claim->below[owner])
        return true;
    return make_witness(contest, owner, play, on_other, deadline, error);
}
