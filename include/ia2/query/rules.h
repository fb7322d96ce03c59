// The rules of the game, which every play keeps whatever the term.
#pragma once

#include "ia2/model/arena.h"

typedef enum {
    IA2_RULE_KEPT,
    IA2_RULE_OPENING,       // a play opens with a question in the result type, and has only one
    IA2_RULE_ENDED,         // nothing follows the answer to the opening question
    IA2_RULE_ALTERNATION,   // the two sides take turns
    IA2_RULE_JUSTIFICATION, // a move needs an earlier question that enables it
    IA2_RULE_BRACKETING,    // an answer answers the latest open question
    IA2_RULE_VISIBILITY,    // the question that enables a move must be in the mover's view
} Ia2Rule;

// "opening", "end", "alternation" and so on.
const char *ia2_rule_name(Ia2Rule rule);

typedef struct {
    Ia2Rule rule;
    ptrdiff_t pending; // the position of the latest open question; -1 if there is none
    // The position of the latest question that could justify the move, were it not for the rule; -1
    // if there is none.
    ptrdiff_t enabler;
} Ia2Ruling;

// The rule that `move` would break after a legal play of `count` visible moves. Values are not
// read, and indices are compared as they are written.
Ia2Ruling ia2_judge_move(const Ia2Arena *arena, const Ia2Move *play, size_t count,
                         const Ia2Move *move);

// The Ia2Moves that Opponent may play after a legal play of even length: the questions, then the
// answer. A value that Opponent chooses is NULL. The caller unrefs the array.
GArray *ia2_opponent_moves(const Ia2Arena *arena, const Ia2Move *play, size_t count);
