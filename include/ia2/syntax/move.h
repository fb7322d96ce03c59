// The kinds of move, shared by written plays, the interpreter and the automata.
#pragma once

#include <stdbool.h>

typedef enum {
    IA2_MOVE_SILENT, // ε: no move at all
    IA2_MOVE_RUN,
    IA2_MOVE_Q,
    IA2_MOVE_READ,
    IA2_MOVE_WRITE,
    IA2_MOVE_DONE,
    IA2_MOVE_OK,
    IA2_MOVE_VALUE,
} Ia2MoveKind;

static inline bool ia2_is_question(Ia2MoveKind kind)
{
    return kind >= IA2_MOVE_RUN && kind <= IA2_MOVE_WRITE;
}

static inline bool ia2_carries_value(Ia2MoveKind kind)
{
    return kind == IA2_MOVE_WRITE || kind == IA2_MOVE_VALUE;
}

// The kind of move that answers a question.
static inline Ia2MoveKind ia2_answer_to(Ia2MoveKind question)
{
    return question == IA2_MOVE_RUN     ? IA2_MOVE_DONE
           : question == IA2_MOVE_WRITE ? IA2_MOVE_OK
                                        : IA2_MOVE_VALUE;
}
