#include "query/equivalence/attempt.h"

#include "ia2/base/limits.h"
#include "query/equivalence/difference.h"
#include "query/equivalence/relation.h"

// Of the time left, how much may go on running a play that rests on a doubt, and so may not end.
static const double DOUBTFUL_SHARE = 0.3;

static Ia2Reach *reach_targets(const Ia2Contest *contest, const Ia2Product *product, double seconds,
                               const Ia2Deadline *deadline, Ia2Diag **error)
{
    if (product->trivial) {
        Ia2Reach *reach = g_new0(Ia2Reach, 1);
        reach->verdict = IA2_UNREACHABLE;
        return reach;
    }
    const Ia2Problem problem = {product->automaton, (const bool *)product->targets->data};
    Ia2Deadline share = ia2_deadline_within(deadline, seconds);
    if (deadline)
        share.seconds = deadline->seconds;
    return ia2_reach(contest->solver, &problem, &share, error);
}

static Ia2AttemptOutcome judge_play(Ia2Contest *contest, const Ia2Product *product,
                                    const Ia2Play *play, const Ia2Deadline *deadline,
                                    Ia2Diag **error)
{
    const Ia2Deadline share =
        ia2_deadline_within(deadline, DOUBTFUL_SHARE * ia2_deadline_left(deadline));
    if (!ia2_confirm_difference(contest, play, product->doubts ? &share : deadline, deadline,
                                error))
        return IA2_ATTEMPT_FAILED;
    return contest->result->witness ? IA2_ATTEMPT_DECIDED : IA2_ATTEMPT_USELESS;
}

// Sets `*misled` if a run to a target can only have come from a wrong guess.
static Ia2AttemptOutcome ask(Ia2Contest *contest, const Ia2Schedule *schedule, double seconds,
                             const Ia2Deadline *deadline, bool *misled, Ia2Diag **error)
{
    g_autoptr(Ia2Pairing) pairing = ia2_pairing_new(schedule, IA2_MAX_STATES, deadline, error);
    g_autoptr(Ia2Product) product =
        pairing ? ia2_product_new(pairing, contest->arena, deadline, error) : NULL;
    g_autoptr(Ia2Reach) reach =
        product ? reach_targets(contest, product, seconds, deadline, error) : NULL;
    if (!reach)
        return IA2_ATTEMPT_FAILED;
    if (reach->verdict == IA2_REACH_UNKNOWN) {
        g_free(contest->failure);
        contest->failure = g_steal_pointer(&reach->reason);
        return IA2_ATTEMPT_TIRED;
    }
    if (reach->verdict == IA2_REACHABLE) {
        if (schedule->doubts && reach->shortest)
            contest->fewest_moves = MAX(contest->fewest_moves, reach->play->moves->len);
        const Ia2AttemptOutcome outcome =
            judge_play(contest, product, reach->play, deadline, error);
        *misled = outcome == IA2_ATTEMPT_USELESS && !product->doubts;
        return outcome;
    }
    if (!schedule->doubts)
        return IA2_ATTEMPT_USELESS;
    ia2_record_proof(contest, pairing, product, reach->invariants);
    return IA2_ATTEMPT_DECIDED;
}

Ia2AttemptOutcome ia2_attempt(Ia2Contest *contest, Ia2Schedule *schedule, double seconds,
                              const Ia2Deadline *deadline, Ia2Diag **error)
{
    bool misled = false;
    const Ia2AttemptOutcome outcome = ask(contest, schedule, seconds, deadline, &misled, error);
    if (!misled || schedule->wary)
        return outcome;
    schedule->wary = true;
    return ask(contest, schedule, seconds, deadline, &misled, error);
}
