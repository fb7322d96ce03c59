// Running code. Every function that returns a bool returns false once the run has ended, and
// `ending` then says how.
#pragma once

#include "eval/code.h"
#include "ia2/eval/evaluate.h"

typedef struct {
    const Ia2Setup *setup;
    const Ia2Opponent *opponent; // NULL in the operational semantics, where abort ends the run
    Ia2Diag **error;
    Store store;
    uint64_t moves;        // played so far
    uint64_t rounds;       // of loops, so far
    uint64_t rounds_heard; // as many as there were at the last move
    uint64_t work;         // since the deadline was last checked

    Ia2Ending ending;
    const Ia2Term *at;
    Ia2AbortCause cause;
} Machine;

Machine ia2_interpreter(const Ia2Setup *setup, const Ia2Opponent *opponent, Ia2Diag **error);
void ia2_interpreter_clear(Machine *machine);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Machine, ia2_interpreter_clear)

// Puts a question to a node. `*datum` holds the value of a WRITE, and gets the answer to a Q or a
// READ. Any other question leaves it alone.
bool ia2_interpreter_ask(Machine *machine, const Node *node, Ia2MoveKind question, Value *datum);

// The same question, put to the Opponent who plays `node->cell`: at `index`, if that is an array,
// and otherwise with the node's children as arguments.
bool ia2_interpreter_call(Machine *machine, const Node *node, const Value *index,
                          Ia2MoveKind question, Value *datum);
bool ia2_interpreter_abort(Machine *machine, const Node *node, Ia2AbortCause cause);

static inline bool machine_end(Machine *machine, Ia2Ending ending, const Node *node)
{
    machine->ending = ending;
    machine->at = node ? node->term : NULL;
    return false;
}
