#include "query/equivalence/survey.h"

// `likeness` has, for each left loop, the most twins that it has been seen with.
static void survey_in_step(Ia2Survey *survey, const Ia2Schedule *schedule, const Ia2Pair *pair,
                           const Ia2Loop *const loops[2], size_t *likeness)
{
    const size_t left_count = pair->counts[IA2_LEFT];
    size_t left = 0, right = 0, twins = 0;
    for (size_t i = 0; i < left_count; i++)
        left += pair->ties[i].varies;
    for (size_t i = 0; i < pair->counts[IA2_RIGHT]; i++) {
        right += pair->ties[left_count + i].varies;
        twins += pair->ties[left_count + i].varies && pair->twins[i];
    }
    likeness[loops[IA2_LEFT]->index] = MAX(likeness[loops[IA2_LEFT]->index], twins);
    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++)
        if (twins < left && twins < right && !survey->loose[hand][loops[hand]->index])
            survey->loose[hand][loops[hand]->index] = loops[ia2_other_hand(hand)];
    survey->in_step = true;
    survey->strangers |=
        !schedule->match ||
        schedule->match->partner[IA2_LEFT][loops[IA2_LEFT]->head] != loops[IA2_RIGHT]->head;
}

Ia2Survey ia2_survey(const Ia2Pairing *pairing, const bool *ignored)
{
    const Ia2Schedule *schedule = &pairing->schedule;
    Ia2Survey survey = {0};
    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++) {
        survey.lone[hand] = g_new0(bool, schedule->sides[hand]->loops->loops->len);
        survey.loose[hand] = g_new0(const Ia2Loop *, schedule->sides[hand]->loops->loops->len);
    }
    const size_t left_loops = schedule->sides[IA2_LEFT]->loops->loops->len;
    g_autofree size_t *likeness = g_new0(size_t, left_loops);
    for (size_t i = 0; i < pairing->pairs->len; i++) {
        const Ia2Pair *pair = pairing->pairs->pdata[i];
        if (ignored && ignored[i])
            continue;
        const Ia2Loop *running[2] = {NULL};
        for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++) {
            const Ia2Loop *lone = ia2_position_lone_loop(schedule, pair->at, hand);
            if (lone)
                survey.lone[hand][lone->index] = true;
            if (ia2_position_steps(schedule, pair->at, hand))
                running[hand] = ia2_position_loop(schedule, pair->at, hand);
        }
        if (running[IA2_LEFT] && running[IA2_RIGHT])
            survey_in_step(&survey, schedule, pair, running, likeness);
    }
    for (size_t i = 0; i < left_loops; i++)
        survey.likeness += likeness[i];
    return survey;
}

void ia2_survey_clear(Ia2Survey *survey)
{
    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++) {
        g_free(survey->lone[hand]);
        g_free(survey->loose[hand]);
    }
}
