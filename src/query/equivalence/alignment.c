// A loop that is peeled or unrolled keeps its variables equal to the original's only at the right
// pace. Trying a pace needs no solver, so each loop tries them all and keeps the best.
#include "query/equivalence/alignment.h"

#include "ia2/base/limits.h"
#include "query/equivalence/survey.h"

static const Ia2Pace PACES[] = {{0, 1}, {1, 0}, {0, 2}, {0, 3}, {2, 0}, {3, 0}, {0, 4}, {0, 7}};

// How many positions may be made in all while trying paces.
enum { TRIAL_POSITIONS = 60000 };
// Of one loop, for each lap of another.
enum { MOST_LAPS = 8 };

typedef struct {
    const Ia2Deadline *deadline;
    size_t positions_left;
} Budget;

// 0 if the schedule is over the budget.
static size_t likeness_of(const Ia2Schedule *schedule, Budget *budget)
{
    g_autoptr(Ia2Pairing) pairing =
        ia2_pairing_new(schedule, budget->positions_left, budget->deadline, NULL);
    if (!pairing) {
        budget->positions_left = 0;
        return 0;
    }
    budget->positions_left -= pairing->pairs->len;
    g_auto(Ia2Survey) survey = ia2_survey(pairing, NULL);
    return survey.likeness;
}

// Gives one loop its best pace, and returns the likeness with it.
static size_t tune_loop(Ia2Schedule *schedule, Ia2Pace *pace, size_t likeness, Budget *budget)
{
    Ia2Pace best = *pace;
    for (size_t i = 0; i < G_N_ELEMENTS(PACES) && budget->positions_left > 0; i++) {
        *pace = PACES[i];
        const size_t reached = likeness_of(schedule, budget);
        best = reached > likeness ? *pace : best;
        likeness = MAX(likeness, reached);
    }
    *pace = best;
    return likeness;
}

static size_t tune(Ia2Schedule *schedule, const Ia2Survey *survey, Budget *budget)
{
    size_t likeness = survey->likeness;
    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++) {
        const Ia2Loops *loops = schedule->sides[hand]->loops;
        for (size_t i = 0; i < loops->loops->len; i++)
            if (survey->loose[hand][i] && ia2_loop(loops, i)->innermost)
                likeness = tune_loop(schedule, &schedule->paces[hand][i], likeness, budget);
    }
    return likeness;
}

static Ia2Schedule plain_schedule(const Ia2Contest *contest, const Ia2Match *match)
{
    Ia2Schedule schedule = {.doubts = true, .match = match};
    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++) {
        schedule.sides[hand] = contest->sides[hand];
        schedule.below[hand] = contest->claim->below[hand];
        const size_t count = contest->sides[hand]->loops->loops->len;
        schedule.paces[hand] = ia2_pool_alloc(contest->pool, (count + 1) * sizeof(Ia2Pace));
    }
    return schedule;
}

static bool has_lone_loop(const Ia2Contest *contest, const Ia2Survey *survey)
{
    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++)
        for (size_t i = 0; i < contest->sides[hand]->loops->loops->len; i++)
            if (survey->lone[hand][i])
                return true;
    return false;
}

// Looks can deceive: the loop that ends an unrolled one looks just like the original. So if some
// loop is left to run alone, the sides are also tried with no regard to looks.
static void try_unmatched(const Ia2Contest *contest, Ia2Schedule *best, size_t *likeness,
                          Budget *budget)
{
    Ia2Schedule schedule = plain_schedule(contest, NULL);
    g_autoptr(Ia2Pairing) pairing =
        ia2_pairing_new(&schedule, budget->positions_left, budget->deadline, NULL);
    if (!pairing)
        return;
    g_auto(Ia2Survey) survey = ia2_survey(pairing, NULL);
    const size_t reached = tune(&schedule, &survey, budget);
    if (reached > *likeness) {
        *best = schedule;
        *likeness = reached;
    }
}

// The least that a lap adds to any counter, at its longest step; 0 if the loop has no counter.
static unsigned long stride_of(const Ia2Side *side, const Ia2Loop *loop)
{
    size_t count = 0;
    const Ia2Expr *const *live = ia2_live_registers(side->liveness, loop->head, &count);
    unsigned long least = 0;
    for (size_t r = 0; r < count; r++) {
        unsigned long longest = 0;
        for (size_t i = 0; i < loop->states->len && live[r]->sort == IA2_SORT_INT; i++)
            IA2_EACH_TRANSITION (t, side->whole, g_array_index(loop->states, Ia2StateId, i)) {
                const Ia2Expr *value = ia2_lookup_update(live[r], (void *)t);
                const Ia2Expr *step =
                    value ? ia2_binary(side->whole->pool, IA2_EXPR_SUB, value, live[r]) : NULL;
                if (step && step->kind == IA2_EXPR_NUMBER)
                    longest = MAX(longest, mpz_get_ui(step->number));
            }
        least = longest > 0 && (least == 0 || longest < least) ? longest : least;
    }
    return least;
}

// Twins are lost where a lap may be cut short, as in a loop that is unrolled with its test. The
// counters' strides still tell the pace. False if they suggest none.
static bool pace_by_strides(Ia2Schedule *schedule, const Ia2Deadline *deadline)
{
    g_autoptr(Ia2Pairing) pairing = ia2_pairing_new(schedule, TRIAL_POSITIONS, deadline, NULL);
    if (!pairing)
        return false;
    g_auto(Ia2Survey) survey = ia2_survey(pairing, NULL);
    bool paced = false;
    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++) {
        const Ia2Side *side = schedule->sides[hand];
        for (size_t i = 0; i < side->loops->loops->len; i++) {
            const Ia2Loop *other = survey.loose[hand][i];
            const unsigned long own = other ? stride_of(side, ia2_loop(side->loops, i)) : 0;
            const unsigned long theirs =
                own > 0 ? stride_of(schedule->sides[ia2_other_hand(hand)], other) : 0;
            if (theirs > own && theirs % own == 0 && theirs / own <= MOST_LAPS) {
                schedule->paces[hand][i].extra = (uint8_t)(theirs / own - 1);
                paced = true;
            }
        }
    }
    return paced;
}

// A bound such as i ≤ n holds only once a loop has been entered, so the first lap is set apart.
// False if there is no loop to do that to.
static bool peel(Ia2Schedule *schedule, const Ia2Survey *survey)
{
    bool peeled = false;
    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++) {
        const Ia2Loops *loops = schedule->sides[hand]->loops;
        for (size_t i = 0; i < loops->loops->len; i++) {
            const Ia2Loop *other = survey->loose[hand][i];
            schedule->paces[hand][i].lead =
                other && other->innermost && ia2_loop(loops, i)->innermost;
            peeled |= schedule->paces[hand][i].lead > 0;
        }
    }
    return peeled;
}

GArray *ia2_alignments(const Ia2Contest *contest, const Ia2Deadline *deadline, Ia2Diag **error)
{
    Ia2Schedule plain = plain_schedule(contest, &contest->match);
    g_autoptr(Ia2Pairing) pairing = ia2_pairing_new(&plain, IA2_MAX_STATES, deadline, error);
    if (!pairing)
        return NULL;
    g_auto(Ia2Survey) survey = ia2_survey(pairing, NULL);

    Budget budget = {deadline, TRIAL_POSITIONS};
    Ia2Schedule best = plain_schedule(contest, &contest->match);
    size_t likeness = tune(&best, &survey, &budget);
    if (survey.in_step && has_lone_loop(contest, &survey))
        try_unmatched(contest, &best, &likeness, &budget);

    GArray *schedules = g_array_new(FALSE, FALSE, sizeof(Ia2Schedule));
    if (likeness > survey.likeness)
        g_array_append_val(schedules, best);
    Ia2Schedule strided = plain_schedule(contest, NULL);
    Ia2Schedule peeled = plain_schedule(contest, &contest->match);
    const bool paced = survey.in_step && pace_by_strides(&strided, deadline);
    plain.brief = !paced && peel(&peeled, &survey);
    g_array_append_val(schedules, plain);
    if (paced || plain.brief)
        g_array_append_vals(schedules, paced ? &strided : &peeled, 1);
    plain.brief = false;
    plain.apart = true;
    if (survey.strangers)
        g_array_append_val(schedules, plain);
    return schedules;
}
