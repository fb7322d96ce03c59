#include "query/equivalence/agenda.h"

#include "ia2/base/limits.h"
#include "query/equivalence/survey.h"

// The part of the time left that may go on one side's loops.
static const double STUDY_SHARE = 0.35;
// A run of a few laps is soon found, and often never ends. Few loops need more than many to end.
enum { FEW_LAPS = 24, MANY_LAPS = 2000 };

// What is known of the loops that run alone.
typedef struct {
    bool diverging;         // one has a set in which it diverges
    size_t doubtful;        // how many may not end outside such sets
    const Ia2Loop *example; // the first of those, on this hand
    Ia2Hand hand;
} LoneLoops;

static LoneLoops lone_loops(const Ia2Contest *contest, const Ia2Survey *survey)
{
    LoneLoops lone = {0};
    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++) {
        const Ia2Loops *loops = contest->sides[hand]->loops;
        for (size_t i = 0; i < loops->loops->len; i++) {
            const Ia2Loop *loop = ia2_loop(loops, i);
            if (!survey->lone[hand][i])
                continue;
            lone.diverging |= loop->diverges != NULL;
            if (!loop->ends && lone.doubtful++ == 0) {
                lone.example = loop;
                lone.hand = hand;
            }
        }
    }
    return lone;
}

static bool study(const Ia2Contest *contest, Ia2Side *side, const bool *wanted,
                  const Ia2Deadline *deadline, Ia2Diag **error)
{
    bool due = false;
    for (size_t i = 0; i < side->loops->loops->len; i++)
        due |= wanted[i] && !ia2_loop(side->loops, i)->studied;
    if (!due)
        return true;
    ia2_deadline_report(deadline, "seeing whether the silent loops end");
    const Ia2Deadline share =
        ia2_deadline_within(deadline, STUDY_SHARE * ia2_deadline_left(deadline));
    if (!ia2_loops_study(contest->solver, side->loops, wanted, &share, error))
        return false;
    ia2_side_cut(side);
    return true;
}

static char *doubt_text(const Ia2Contest *contest, const LoneLoops *lone)
{
    const Ia2Automaton *side = contest->sides[lone->hand]->whole;
    g_autofree char *others =
        lone->doubtful > 1 ? g_strdup_printf(" (nor %zu more)", lone->doubtful - 1) : g_strdup("");
    return g_strdup_printf("it is not known when the loop on line %u of the %s term ends%s",
                           side->states[lone->example->head].line,
                           lone->hand == IA2_LEFT ? "left" : "right", others);
}

static void plan_for_doubts(Ia2Schedule schedule, GArray *reserve)
{
    schedule.brief = false;
    schedule.patience = FEW_LAPS;
    g_array_append_val(reserve, schedule);
    schedule.doubts = false;
    g_array_append_val(reserve, schedule);
    schedule.doubts = true;
    schedule.patience = MANY_LAPS;
    g_array_append_val(reserve, schedule);
}

bool ia2_plan(Ia2Contest *contest, Ia2Schedule alignment, GArray *agenda, GArray *reserve,
              const Ia2Deadline *deadline, Ia2Diag **error)
{
    g_autoptr(Ia2Pairing) pairing = ia2_pairing_new(&alignment, IA2_MAX_STATES, deadline, error);
    if (!pairing)
        return false;
    g_auto(Ia2Survey) survey = ia2_survey(pairing, NULL);
    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++)
        if (!study(contest, contest->sides[hand], survey.lone[hand], deadline, error))
            return false;

    // Loops that diverge together are easier to see through uncut. Otherwise a cut is all gain.
    const LoneLoops lone = lone_loops(contest, &survey);
    if (!lone.diverging || survey.in_step)
        g_array_append_val(agenda, alignment);
    alignment.cut = true;
    if (lone.diverging)
        g_array_append_val(agenda, alignment);
    if (lone.doubtful > 0 && reserve) {
        contest->doubt = doubt_text(contest, &lone);
        plan_for_doubts(alignment, reserve);
    }
    return true;
}
