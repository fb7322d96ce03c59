// Moves, and the arena of a judgement: the components of its type in which moves are played.
#pragma once

#include "ia2/model/expr.h"
#include "ia2/syntax/move.h"
#include "ia2/syntax/term.h"

// One base-type component: a column of the play table. Interned in a pool, so that the same
// component of two terms is the same pointer.
typedef struct {
    const char *owner; // a free identifier; "1", "2", … for a parameter; "" for the result
    unsigned argument; // 1, 2, … for an argument of the owner; 0 for the owner itself
    Ia2TypeKind type;
    const Ia2Expr *length; // if the owner is an array; otherwise NULL
} Ia2Port;

const Ia2Port *ia2_port(Ia2Pool *pool, Ia2Port port);
bool ia2_port_is_abort(const Ia2Port *port);
// The sort of the values that pass through a port that is not a command's.
Ia2Sort ia2_port_sort(const Ia2Port *port);

// Puts the questions of a base type in `kinds`, and returns how many there are.
size_t ia2_questions_of(Ia2TypeKind type, Ia2MoveKind kinds[static 2]);
// The length of an array, a number or a symbol; NULL for any other name.
const Ia2Expr *ia2_array_length(Ia2Pool *pool, const Ia2Name *name);

// A symbolic move, or a concrete one if its expressions are constants. All zeros is ε.
typedef struct {
    Ia2MoveKind kind;
    bool binds;           // `value` is a symbol that takes the value that Opponent chooses: ?X
    bool hidden;          // an internal move, shown only to explain; it acts as ε and never binds
    const Ia2Port *port;  // NULL for ε
    const Ia2Expr *index; // of an array's element; otherwise NULL
    const Ia2Expr *value; // of a WRITE or a VALUE; otherwise NULL
} Ia2Move;

bool ia2_move_equal(const Ia2Move *a, const Ia2Move *b);
// Neither ε nor hidden.
bool ia2_move_is_visible(const Ia2Move *move);
bool ia2_move_by_opponent(const Ia2Move *move);
// Whether it is run^abort.
bool ia2_move_aborts(const Ia2Move *move);

// Immutable, and owned by its pool.
typedef struct {
    // In the order of the judgement as written: each identifier's arguments, then itself; then the
    // parameters likewise; the result last. `abort` is there if the term names it or may play it.
    const Ia2Port *const *ports;
    size_t port_count;
    const Ia2Expr *const *lengths; // the symbolic lengths
    size_t length_count;
} Ia2Arena;

// Fails, saying why, if the judgement is not second-order.
const Ia2Arena *ia2_arena(Ia2Pool *pool, const Ia2Judgement *judgement, Ia2Diag **error);
// The arena that holds the moves of both. Fails if they give one identifier two types.
const Ia2Arena *ia2_arena_union(Ia2Pool *pool, const Ia2Arena *a, const Ia2Arena *b,
                                Ia2Diag **error);
// NULL if there is no such port.
const Ia2Port *ia2_arena_find(const Ia2Arena *arena, const char *owner, unsigned argument);
// The port whose questions enable those of `port`; NULL for the result.
const Ia2Port *ia2_arena_enabler(const Ia2Arena *arena, const Ia2Port *port);
