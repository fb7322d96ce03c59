#include "query/equivalence/attempt.h"

#include "ia2/base/limits.h"
#include "query/equivalence/difference.h"
#include "query/equivalence/relation.h"
#include "query/equivalence/survey.h"

// What the survey found of the loops that run alone.
typedef struct {
    bool unstudied[2];
    bool diverging;         // one has a set in which it diverges
    size_t doubtful;        // how many the schedule does not trust to end
    const Ia2Loop *example; // the first of those, on this hand
    Ia2Hand hand;
} LoneLoops;

static LoneLoops lone_loops(const Ia2Schedule *schedule, const Ia2Survey *survey)
{
    LoneLoops lone = {0};
    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++) {
        const Ia2Loops *loops = schedule->sides[hand]->loops;
        for (size_t i = 0; i < loops->loops->len; i++) {
            const Ia2Loop *loop = ia2_loop(loops, i);
            if (!survey->lone[hand][i])
                continue;
            lone.unstudied[hand] |= !loop->studied;
            lone.diverging |= loop->diverges != NULL;
            if (!ia2_schedule_trusts(schedule, loop) && lone.doubtful++ == 0) {
                lone.example = loop;
                lone.hand = hand;
            }
        }
    }
    return lone;
}

// The pairing, once the loops that run alone in it have been studied.
static Ia2Pairing *informed_pairing(const Ia2Contest *contest, const Ia2Schedule *schedule,
                                    const Ia2Deadline *deadline, Ia2Diag **error)
{
    g_autoptr(Ia2Pairing) pairing = ia2_pairing_new(schedule, IA2_MAX_STATES, deadline, error);
    if (!pairing)
        return NULL;
    g_auto(Ia2Survey) survey = ia2_survey(pairing, NULL);
    const LoneLoops lone = lone_loops(schedule, &survey);
    if (!lone.unstudied[IA2_LEFT] && !lone.unstudied[IA2_RIGHT])
        return g_steal_pointer(&pairing);

    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++) {
        Ia2Side *side = contest->sides[hand];
        const Ia2Deadline share = ia2_deadline_within(deadline, ia2_deadline_left(deadline) / 3);
        if (!lone.unstudied[hand])
            continue;
        ia2_deadline_report(deadline, "seeing whether the silent loops end");
        if (!ia2_loops_study(contest->solver, side->loops, survey.lone[hand], &share, error))
            return NULL;
        ia2_side_cut(side);
    }
    return ia2_pairing_new(schedule, IA2_MAX_STATES, deadline, error);
}

// Loops that diverge together are easier to see through uncut. Otherwise a cut is all gain.
static bool is_redundant(const Ia2Schedule *schedule, const Ia2Survey *survey,
                         const LoneLoops *lone)
{
    if (!schedule->doubts)
        return lone->doubtful == 0;
    return schedule->cut ? !lone->diverging : lone->diverging && !survey->in_step;
}

static void replace(char **text, char *with)
{
    g_free(*text);
    *text = with;
}

static char *doubt_text(const Ia2Contest *contest, const LoneLoops *lone)
{
    const Ia2Automaton *side = contest->sides[lone->hand]->whole;
    g_autofree char *others =
        lone->doubtful > 1 ? g_strdup_printf(" (and %zu more)", lone->doubtful - 1) : g_strdup("");
    return g_strdup_printf("it is not known when the loop on line %u of the %s term ends%s",
                           side->states[lone->example->head].line,
                           lone->hand == IA2_LEFT ? "left" : "right", others);
}

// A run to a target may rest on a doubt, and then running its play need not end.
static Ia2AttemptOutcome judge_play(Ia2Contest *contest, const Ia2Play *play, bool may_be_false,
                                    const Ia2Deadline *deadline, Ia2Diag **error)
{
    const Ia2Deadline brief = ia2_deadline_within(deadline, ia2_deadline_left(deadline) / 50);
    if (!ia2_confirm_difference(contest, play, may_be_false ? &brief : deadline, deadline, error))
        return IA2_ATTEMPT_FAILED;
    return contest->result->witness ? IA2_ATTEMPT_DECIDED : IA2_ATTEMPT_USELESS;
}

static Ia2Reach *reach_targets(const Ia2Contest *contest, const Ia2Product *product, double seconds,
                               const Ia2Deadline *deadline, Ia2Diag **error)
{
    if (product->trivial) {
        Ia2Reach *reach = g_new0(Ia2Reach, 1);
        reach->verdict = IA2_UNREACHABLE;
        return reach;
    }
    const Ia2Problem problem = {product->automaton, (const bool *)product->targets->data};
    const Ia2Deadline share = ia2_deadline_within(deadline, seconds);
    return ia2_reach(contest->solver, &problem, &share, error);
}

Ia2AttemptOutcome ia2_attempt(Ia2Contest *contest, const Ia2Schedule *schedule, double seconds,
                              const Ia2Deadline *deadline, Ia2Diag **error)
{
    g_autoptr(Ia2Pairing) pairing = informed_pairing(contest, schedule, deadline, error);
    if (!pairing)
        return IA2_ATTEMPT_FAILED;
    g_auto(Ia2Survey) survey = ia2_survey(pairing, NULL);
    const LoneLoops lone = lone_loops(schedule, &survey);
    if (is_redundant(schedule, &survey, &lone))
        return IA2_ATTEMPT_USELESS;
    if (!schedule->doubts)
        replace(&contest->doubt, doubt_text(contest, &lone));

    g_autoptr(Ia2Product) product = ia2_product_new(pairing, contest->arena, deadline, error);
    g_autoptr(Ia2Reach) reach =
        product ? reach_targets(contest, product, seconds, deadline, error) : NULL;
    if (!reach)
        return IA2_ATTEMPT_FAILED;
    if (reach->verdict == IA2_REACH_UNKNOWN) {
        replace(&contest->failure, g_steal_pointer(&reach->reason));
        return IA2_ATTEMPT_TIRED;
    }
    if (reach->verdict == IA2_REACHABLE) {
        if (schedule->doubts && reach->shortest)
            contest->fewest_moves = MAX(contest->fewest_moves, reach->play->moves->len);
        return judge_play(contest, reach->play, schedule->doubts && lone.doubtful > 0, deadline,
                          error);
    }
    if (!schedule->doubts)
        return IA2_ATTEMPT_USELESS;
    ia2_record_proof(contest, pairing, product, reach->invariants);
    return IA2_ATTEMPT_DECIDED;
}
