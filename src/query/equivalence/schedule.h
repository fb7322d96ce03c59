// Who steps when two sides follow one play. Moves are made together; between two moves each side
// takes silent steps, and any way to interleave them is sound. A good one keeps the two sides'
// variables simply related.
#pragma once

#include "query/equivalence/match.h"

// How fast an innermost loop goes round beside a loop of the other side.
typedef struct {
    uint8_t lead;  // laps that it runs alone first: the other has them peeled off
    uint8_t extra; // laps that it adds to each of the other's: the other is unrolled
} Ia2Pace;

typedef struct {
    Ia2Side *sides[2];
    bool below[2]; // the claims: when a side without one is left on its own, it is not followed
    bool cut;      // the sides' `cut` automata are run, where they have them
    // While one side waits, the other may be taken never to leave a loop not known to end. Without
    // this the product has only true differences, but perhaps not all of them.
    bool doubts;
    uint32_t patience;     // but only after so many laps with no move
    bool brief;            // it gets one turn only, since a later schedule can do all that it can
    bool wary;             // nothing is guessed
    const Ia2Match *match; // a state waits for its partner; may be NULL
    bool apart;            // loops that are not partners run one after the other
    Ia2Pace *paces[2];     // by hand, then by loop
} Ia2Schedule;

// A side that has parted from the play is in its `stuck` state.
typedef struct {
    Ia2StateId states[2];
    uint8_t laps[2]; // how many more times each passes its loop's head without waiting
} Ia2JointPosition;

typedef struct {
    const Ia2Transition *tested[2]; // whose guards must hold; NULL for a side that waits
    const Ia2Transition *taken[2];  // the same, or NULL if the side goes nowhere or parts
    // If both are ready with moves of one kind and port: whether their values must agree or differ.
    enum { IA2_STEP_PLAIN, IA2_STEP_AGREE, IA2_STEP_DIFFER } values;
    // Whether it starts a lap of a loop that is in doubt, or takes that loop never to end.
    enum { IA2_STEP_SURE, IA2_STEP_LAP, IA2_STEP_FOR_EVER } doubt;
    Ia2JointPosition to;
} Ia2JointStep;

const Ia2Automaton *ia2_schedule_automaton(const Ia2Schedule *schedule, Ia2Hand hand);
// Appends the Ia2JointSteps from a position, whatever their guards.
void ia2_steps(const Ia2Schedule *schedule, Ia2JointPosition from, GArray *steps);

// The loop whose head this side is at, and would wait at; otherwise NULL.
const Ia2Loop *ia2_position_loop(const Ia2Schedule *schedule, Ia2JointPosition at, Ia2Hand hand);
bool ia2_position_parted(const Ia2Schedule *schedule, Ia2JointPosition at, Ia2Hand hand);
// Whether the side takes silent steps here. If both do, they step together.
bool ia2_position_steps(const Ia2Schedule *schedule, Ia2JointPosition at, Ia2Hand hand);
// The loop that this side runs here while the other waits, if a claim needs that loop to end.
const Ia2Loop *ia2_position_lone_loop(const Ia2Schedule *schedule, Ia2JointPosition at,
                                      Ia2Hand hand);
// Whether the schedule's automaton is known not to stay in the loop for ever.
bool ia2_schedule_trusts(const Ia2Schedule *schedule, const Ia2Loop *loop);
