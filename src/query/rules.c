#include "ia2/query/rules.h"

const char *ia2_rule_name(Ia2Rule rule)
{
    static const char *const NAMES[] = {
        [IA2_RULE_KEPT] = "none",
        [IA2_RULE_OPENING] = "opening",
        [IA2_RULE_ENDED] = "end",
        [IA2_RULE_ALTERNATION] = "alternation",
        [IA2_RULE_JUSTIFICATION] = "justification",
        [IA2_RULE_BRACKETING] = "bracketing",
        [IA2_RULE_VISIBILITY] = "visibility",
    };
    return NAMES[rule];
}

// The latest question still open before position `end`, or -1.
static ptrdiff_t open_before(const Ia2Move *play, size_t end)
{
    size_t answers = 0;
    for (size_t i = end; i-- > 0;) {
        if (!ia2_is_question(play[i].kind))
            answers++;
        else if (answers-- == 0)
            return (ptrdiff_t)i;
    }
    return -1;
}

static bool answers(const Ia2Move *answer, const Ia2Move *question)
{
    return answer->port == question->port && answer->index == question->index &&
           answer->kind == ia2_answer_to(question->kind);
}

static Ia2Ruling judge_answer(const Ia2Move *play, const Ia2Move *move, Ia2Ruling ruling)
{
    ruling.enabler = ruling.pending;
    while (ruling.enabler >= 0 && !answers(move, &play[ruling.enabler]))
        ruling.enabler = open_before(play, (size_t)ruling.enabler);
    ruling.rule = ruling.enabler < 0                 ? IA2_RULE_JUSTIFICATION
                  : ruling.enabler != ruling.pending ? IA2_RULE_BRACKETING
                                                     : IA2_RULE_KEPT;
    return ruling;
}

// At second order Player always sees the opening move, which enables all of Player's questions,
// and the only question of Player's in Opponent's view is the latest open one.
static Ia2Ruling judge_question(const Ia2Arena *arena, const Ia2Move *play, size_t count,
                                const Ia2Move *move, Ia2Ruling ruling)
{
    if (!ia2_move_by_opponent(move)) {
        ruling.enabler = 0;
        return ruling;
    }
    const Ia2Port *enabler = ia2_arena_enabler(arena, move->port);
    if (play[ruling.pending].port == enabler) {
        ruling.enabler = ruling.pending;
        return ruling;
    }
    for (size_t i = 0; i < count; i++)
        if (play[i].port == enabler && ia2_is_question(play[i].kind))
            ruling.enabler = (ptrdiff_t)i;
    ruling.rule = ruling.enabler < 0 ? IA2_RULE_JUSTIFICATION : IA2_RULE_VISIBILITY;
    return ruling;
}

Ia2Ruling ia2_judge_move(const Ia2Arena *arena, const Ia2Move *play, size_t count,
                         const Ia2Move *move)
{
    Ia2Ruling ruling = {.pending = open_before(play, count), .enabler = -1};
    const bool opens = ia2_is_question(move->kind) && !*move->port->owner;
    if (count > 0 && ruling.pending < 0)
        ruling.rule = IA2_RULE_ENDED;
    else if (count == 0 || opens)
        ruling.rule = count == 0 && opens ? IA2_RULE_KEPT : IA2_RULE_OPENING;
    else if (ia2_move_by_opponent(move) != (count % 2 == 0))
        ruling.rule = IA2_RULE_ALTERNATION;
    else if (ia2_is_question(move->kind))
        return judge_question(arena, play, count, move, ruling);
    else
        return judge_answer(play, move, ruling);
    return ruling;
}

static void add_move(GArray *moves, Ia2MoveKind kind, const Ia2Port *port, const Ia2Expr *index)
{
    const Ia2Move move = {.kind = kind, .port = port, .index = index};
    g_array_append_val(moves, move);
}

static void add_questions(GArray *moves, const Ia2Port *port)
{
    if (port->type == IA2_TYPE_COM) {
        add_move(moves, IA2_MOVE_RUN, port, NULL);
    } else if (ia2_is_expression_type(port->type)) {
        add_move(moves, IA2_MOVE_Q, port, NULL);
    } else {
        add_move(moves, IA2_MOVE_READ, port, NULL);
        add_move(moves, IA2_MOVE_WRITE, port, NULL);
    }
}

GArray *ia2_opponent_moves(const Ia2Arena *arena, const Ia2Move *play, size_t count)
{
    GArray *moves = g_array_new(false, false, sizeof(Ia2Move));
    if (count == 0)
        add_questions(moves, ia2_arena_find(arena, "", 0));
    const ptrdiff_t pending = open_before(play, count);
    if (pending < 0)
        return moves;
    const Ia2Move *question = &play[pending];
    for (size_t i = 0; i < arena->port_count; i++)
        if (arena->ports[i]->argument && g_str_equal(arena->ports[i]->owner, question->port->owner))
            add_questions(moves, arena->ports[i]);
    add_move(moves, ia2_answer_to(question->kind), question->port, question->index);
    return moves;
}
