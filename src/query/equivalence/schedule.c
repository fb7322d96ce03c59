#include "query/equivalence/schedule.h"

const Ia2Automaton *ia2_schedule_automaton(const Ia2Schedule *schedule, Ia2Hand hand)
{
    const Ia2Side *side = schedule->sides[hand];
    return schedule->cut && side->cut ? side->cut : side->whole;
}

const Ia2Loop *ia2_position_loop(const Ia2Schedule *schedule, Ia2JointPosition at, Ia2Hand hand)
{
    return at.laps[hand] == 0 ? ia2_loop_at(schedule->sides[hand]->loops, at.states[hand]) : NULL;
}

bool ia2_position_parted(const Ia2Schedule *schedule, Ia2JointPosition at, Ia2Hand hand)
{
    return at.states[hand] == schedule->sides[hand]->stuck;
}

// Whether a claim could fail from here on.
static bool matters(const Ia2Schedule *schedule, Ia2JointPosition at)
{
    const bool left = !ia2_position_parted(schedule, at, IA2_LEFT);
    const bool right = !ia2_position_parted(schedule, at, IA2_RIGHT);
    return (left && (right || schedule->below[IA2_LEFT])) || (right && schedule->below[IA2_RIGHT]);
}

// Whether the other side is on its way to the partner of this side's state.
static bool partner_is_coming(const Ia2Schedule *schedule, Ia2JointPosition at, Ia2Hand hand)
{
    const Ia2StateId partner = schedule->match->partner[hand][at.states[hand]];
    if (partner == IA2_NO_STATE)
        return false;
    const Ia2Hand other = ia2_other_hand(hand);
    const Ia2Loops *loops = schedule->sides[other]->loops;
    const Ia2StateId state = at.states[other];
    const Ia2Loop *returns_to = ia2_loop_at(loops, partner);
    if (returns_to && ia2_loop_contains(loops, returns_to, state))
        return true;
    // Within one loop it is this side that is behind: it has a lap to finish.
    const Ia2Loop *starts = ia2_loop_at(loops, state);
    if (starts && ia2_loop_contains(loops, starts, partner))
        return false;
    return loops->order[partner] > loops->order[state];
}

// Of two silent sides, whether this one lets the other step alone.
static bool waits(const Ia2Schedule *schedule, Ia2JointPosition at, Ia2Hand hand)
{
    const Ia2Hand other = ia2_other_hand(hand);
    if (schedule->match && at.laps[hand] == 0 && at.laps[other] == 0) {
        if (schedule->match->partner[hand][at.states[hand]] == at.states[other])
            return false;
        const bool awaits = partner_is_coming(schedule, at, hand);
        if (awaits != partner_is_coming(schedule, at, other))
            return awaits;
    }
    const Ia2Loop *mine = ia2_position_loop(schedule, at, hand);
    const Ia2Loop *theirs = ia2_position_loop(schedule, at, other);
    if (!mine || !theirs)
        return mine != NULL;
    if (mine->depth != theirs->depth)
        return mine->depth < theirs->depth;
    return schedule->apart && hand == IA2_RIGHT;
}

bool ia2_position_steps(const Ia2Schedule *schedule, Ia2JointPosition at, Ia2Hand hand)
{
    const Ia2Hand other = ia2_other_hand(hand);
    return ia2_side_is_silent(schedule->sides[hand], at.states[hand]) &&
           !(ia2_side_is_silent(schedule->sides[other], at.states[other]) &&
             waits(schedule, at, hand));
}

const Ia2Loop *ia2_position_lone_loop(const Ia2Schedule *schedule, Ia2JointPosition at,
                                      Ia2Hand hand)
{
    const Ia2Hand other = ia2_other_hand(hand);
    const bool kept_waiting = schedule->below[other] && !ia2_position_parted(schedule, at, other) &&
                              !ia2_position_steps(schedule, at, other);
    return kept_waiting ? ia2_position_loop(schedule, at, hand) : NULL;
}

bool ia2_schedule_trusts(const Ia2Schedule *schedule, const Ia2Loop *loop)
{
    return loop->ends && (schedule->cut || !loop->diverges);
}

// Laps are counted only in innermost loops and only handed out when a loop is entered or both
// sides step, so a side cannot step alone for ever without coming to a head with none.
static uint8_t laps_after(const Ia2Schedule *schedule, Ia2JointPosition from,
                          const Ia2JointStep *step, Ia2Hand hand)
{
    const Ia2Transition *t = step->taken[hand];
    const Ia2Loops *loops = schedule->sides[hand]->loops;
    const Ia2Loop *loop = loops->loop_of[t->to];
    if (!loop || !loop->innermost)
        return 0;
    const Ia2Pace pace = schedule->paces[hand][loop->index];
    if (loops->loop_of[t->from] != loop)
        return pace.lead;
    if (t->from != loop->head)
        return from.laps[hand];
    if (from.laps[hand] > 0)
        return (uint8_t)(from.laps[hand] - 1);
    return step->taken[ia2_other_hand(hand)] ? pace.extra : 0;
}

// Completes a step in which the sides that take no transition wait, or else part.
static void add_step(const Ia2Schedule *schedule, Ia2JointPosition from, Ia2JointStep step,
                     GArray *steps)
{
    const Ia2Transition *any = step.taken[IA2_LEFT] ? step.taken[IA2_LEFT] : step.taken[IA2_RIGHT];
    step.to = from;
    for (Ia2Hand hand = IA2_LEFT; hand <= IA2_RIGHT; hand++) {
        if (step.taken[hand]) {
            step.to.states[hand] = step.taken[hand]->to;
            step.to.laps[hand] = laps_after(schedule, from, &step, hand);
        } else if (ia2_move_is_visible(&any->move)) {
            step.to.states[hand] = schedule->sides[hand]->stuck;
        }
    }
    if (ia2_position_parted(schedule, step.to, IA2_LEFT) ||
        ia2_position_parted(schedule, step.to, IA2_RIGHT))
        step.to.laps[IA2_LEFT] = step.to.laps[IA2_RIGHT] = 0;
    if (matters(schedule, step.to))
        g_array_append_val(steps, step);
}

static Ia2JointStep alone(Ia2Hand hand, const Ia2Transition *t)
{
    Ia2JointStep step = {0};
    step.tested[hand] = step.taken[hand] = t;
    return step;
}

static Ia2JointStep together(const Ia2Transition *left, const Ia2Transition *right)
{
    return (Ia2JointStep){.tested = {left, right}, .taken = {left, right}};
}

// When one side goes straight from its loop into the next, the other's loop, which goes on, does
// not start its lap without it.
static void hold_back(const Ia2Schedule *schedule, Ia2JointPosition from, Ia2JointStep *step,
                      Ia2Hand hand)
{
    const Ia2Hand other = ia2_other_hand(hand);
    const Ia2Loop *mine = ia2_position_loop(schedule, from, hand);
    const Ia2Loop *theirs = ia2_position_loop(schedule, from, other);
    if (!mine || !theirs)
        return;
    const Ia2Loops *their_loops = schedule->sides[other]->loops;
    const Ia2StateId their_next = step->tested[other]->to;
    if (ia2_loop_contains(schedule->sides[hand]->loops, mine, step->tested[hand]->to) &&
        !ia2_loop_contains(their_loops, theirs, their_next) && ia2_loop_at(their_loops, their_next))
        step->taken[hand] = NULL;
}

static void add_silent_pairs(const Ia2Schedule *schedule, Ia2JointPosition from, GArray *steps)
{
    IA2_EACH_TRANSITION (t, ia2_schedule_automaton(schedule, IA2_LEFT), from.states[IA2_LEFT])
        IA2_EACH_TRANSITION (u, ia2_schedule_automaton(schedule, IA2_RIGHT),
                             from.states[IA2_RIGHT]) {
            Ia2JointStep step = together(t, u);
            hold_back(schedule, from, &step, IA2_LEFT);
            hold_back(schedule, from, &step, IA2_RIGHT);
            add_step(schedule, from, step, steps);
        }
}

// The other side's transition with a move of the same kind and port, or NULL.
static const Ia2Transition *echo(const Ia2Schedule *schedule, Ia2JointPosition from, Ia2Hand hand,
                                 const Ia2Move *move)
{
    const Ia2Hand other = ia2_other_hand(hand);
    IA2_EACH_TRANSITION (t, ia2_schedule_automaton(schedule, other), from.states[other])
        if (t->move.kind == move->kind && t->move.port == move->port)
            return t;
    return NULL;
}

// Opponent cannot play two things at once, but two Players can differ in a value or an index.
static void add_moves(const Ia2Schedule *schedule, Ia2JointPosition from, Ia2Hand hand,
                      GArray *steps)
{
    IA2_EACH_TRANSITION (t, ia2_schedule_automaton(schedule, hand), from.states[hand]) {
        const Ia2Transition *u = echo(schedule, from, hand, &t->move);
        const bool may_differ = u && !ia2_move_by_opponent(&t->move);
        if (u && hand == IA2_LEFT) {
            Ia2JointStep step = together(t, u);
            step.values = may_differ ? IA2_STEP_AGREE : IA2_STEP_PLAIN;
            add_step(schedule, from, step, steps);
        }
        if (!u || may_differ) {
            Ia2JointStep step = alone(hand, t);
            step.tested[ia2_other_hand(hand)] = u;
            step.values = may_differ ? IA2_STEP_DIFFER : IA2_STEP_PLAIN;
            add_step(schedule, from, step, steps);
        }
    }
}

static void add_lone_steps(const Ia2Schedule *schedule, Ia2JointPosition from, Ia2Hand hand,
                           GArray *steps)
{
    const Ia2Loop *loop = ia2_position_lone_loop(schedule, from, hand);
    const bool doubted = schedule->doubts && loop && !ia2_schedule_trusts(schedule, loop);
    IA2_EACH_TRANSITION (t, ia2_schedule_automaton(schedule, hand), from.states[hand]) {
        Ia2JointStep step = alone(hand, t);
        step.doubt = doubted ? IA2_STEP_LAP : IA2_STEP_SURE;
        add_step(schedule, from, step, steps);
    }
    if (doubted) {
        Ia2JointStep step = {.doubt = IA2_STEP_FOR_EVER};
        step.to.states[hand] = schedule->sides[hand]->stuck;
        step.to.states[ia2_other_hand(hand)] = from.states[ia2_other_hand(hand)];
        g_array_append_val(steps, step);
    }
}

void ia2_steps(const Ia2Schedule *schedule, Ia2JointPosition from, GArray *steps)
{
    const bool left = ia2_position_steps(schedule, from, IA2_LEFT);
    const bool right = ia2_position_steps(schedule, from, IA2_RIGHT);
    if (left && right) {
        add_silent_pairs(schedule, from, steps);
    } else if (left || right) {
        add_lone_steps(schedule, from, left ? IA2_LEFT : IA2_RIGHT, steps);
    } else {
        add_moves(schedule, from, IA2_LEFT, steps);
        add_moves(schedule, from, IA2_RIGHT, steps);
    }
}
