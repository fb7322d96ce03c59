// The dialogue with Opponent.
#include "eval/machine.h"

// Plays a move in the component that `move` names.
static bool play(Machine *machine, Ia2Action move, Ia2MoveKind kind, const Value *datum)
{
    ValueView view;
    move.kind = kind;
    move.value = ia2_carries_value(kind) ? ia2_value_view(datum, &view) : NULL;
    machine->moves++;
    machine->rounds_heard = machine->rounds;
    if (!ia2_deadline_check(machine->setup->deadline, machine->error))
        return machine_end(machine, IA2_END_STOPPED, NULL);
    return machine->opponent->hear(machine->opponent->data, &move) ||
           machine_end(machine, IA2_END_LEFT, NULL);
}

static void offer_questions(GArray *options, const char *owner, unsigned argument, Ia2TypeKind type)
{
    Ia2Action option = {.owner = owner, .argument = argument, .type = type};
    if (ia2_is_variable_type(type)) {
        option.kind = IA2_MOVE_READ;
        g_array_append_val(options, option);
        option.kind = IA2_MOVE_WRITE;
    } else {
        option.kind = type == IA2_TYPE_COM ? IA2_MOVE_RUN : IA2_MOVE_Q;
    }
    g_array_append_val(options, option);
}

// Lets Opponent play one of `options`, and returns it. NULL if the run has ended.
static const Ia2Action *take_turn(Machine *machine, const GArray *options, Value *datum)
{
    const Ia2Opponent *opponent = machine->opponent;
    const Ia2Action *moves = &g_array_index(options, Ia2Action, 0);
    size_t chosen = 0;
    mpz_t value;
    mpz_init(value);
    const bool going = opponent->choose(opponent->data, moves, options->len, &chosen, value);
    if (going)
        ia2_value_assign(datum, value);
    else
        machine_end(machine, IA2_END_LEFT, NULL);
    mpz_clear(value);
    return going && play(machine, moves[chosen], moves[chosen].kind, datum) ? &moves[chosen] : NULL;
}

// Has `node` answer the question that Opponent has just asked.
static bool answer(Machine *machine, const Node *node, const Ia2Action *question, Value *datum)
{
    return ia2_interpreter_ask(machine, node, question->kind, datum) &&
           play(machine, *question, ia2_answer_to(question->kind), datum);
}

static bool call(Machine *machine, Ia2Action callee, const Ia2Type *type, const Node *arguments,
                 Value *datum)
{
    g_autoptr(GArray) options = g_array_new(false, false, sizeof(Ia2Action));
    for (unsigned n = 1; type->kind == IA2_TYPE_FUNCTION; n++, type = type->to)
        offer_questions(options, callee.owner, n, type->from->kind);
    callee.type = type->kind;
    if (!play(machine, callee, callee.kind, datum))
        return false;
    callee.kind = ia2_answer_to(callee.kind);
    g_array_prepend_val(options, callee);

    g_auto(Value) value = {0};
    const Ia2Action *move = NULL;
    while ((move = take_turn(machine, options, &value)) && move->argument > 0)
        if (!answer(machine, &arguments[move->argument - 1], move, &value))
            return false;
    if (move && move->kind == IA2_MOVE_VALUE)
        value_copy(datum, &value);
    return move != NULL;
}

bool ia2_interpreter_call(Machine *machine, const Node *node, const Value *index,
                          Ia2MoveKind question, Value *datum)
{
    if (!machine->opponent)
        return ia2_interpreter_abort(machine, node, IA2_ABORT_CALLED);
    ValueView view;
    const Ia2Action callee = {.kind = question,
                              .owner = node->cell->owner,
                              .index = index ? ia2_value_view(index, &view) : NULL};
    return call(machine, callee, node->cell->type, node->children, datum);
}

bool ia2_interpreter_abort(Machine *machine, const Node *node, Ia2AbortCause cause)
{
    if (!machine->opponent) {
        machine->cause = cause;
        return machine_end(machine, IA2_END_ABORTS, node);
    }
    const Ia2Action callee = {.kind = IA2_MOVE_RUN, .owner = "abort"};
    return call(machine, callee, &(Ia2Type){.kind = IA2_TYPE_COM}, node, &(Value){0});
}

Ia2Ending ia2_interpret(const Ia2Judgement *judgement, const Ia2Setup *setup,
                        const Ia2Opponent *opponent, Ia2Diag **error)
{
    g_autoptr(Code) code = ia2_code_new(judgement, setup, error);
    if (!code)
        return IA2_END_STOPPED;
    g_auto(Machine) machine = ia2_interpreter(setup, opponent, error);
    g_autoptr(GArray) options = g_array_new(false, false, sizeof(Ia2Action));
    offer_questions(options, "", 0, code->result);

    g_auto(Value) datum = {0};
    const Ia2Action *opening = take_turn(&machine, options, &datum);
    return opening && answer(&machine, &code->root, opening, &datum) ? IA2_END_COMPLETE
                                                                     : machine.ending;
}
