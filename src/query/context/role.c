// The definition that plays a role.
#include "query/context/dispatch.h"
#include "query/context/script.h"

typedef struct {
    Script *script;
    const Role *role;
    const char *name;
    const char **arguments;
} Actor;

// On the way to abort, nothing depends on what the term says.
static bool checks_values(const Script *script)
{
    return script->cast->witness->kind != IA2_WITNESS_UNSAFE;
}

static const char *insist_on_count(Script *script, const char *counter, size_t count)
{
    return FORMAT(script, "if %s != %zu then diverge", counter, count);
}

const char *ia2_script_insist(Script *script, const char *term, const Ia2Expr *constant)
{
    if (constant->kind == IA2_EXPR_TRUTH)
        return FORMAT(script, "if %s%s then diverge", constant->truth ? "not " : "", term);
    return FORMAT(script, "if %s != %s then diverge", term,
                  ia2_pen_constant(script->pen, constant));
}

void ia2_script_ask(Script *script, const char *term, const Exchange *exchange, GPtrArray *out)
{
    const Ia2Move *question = exchange->question;
    if (question->kind == IA2_MOVE_RUN)
        add_text(out, term);
    else if (question->kind == IA2_MOVE_WRITE)
        add_text(out,
                 FORMAT(script, "%s := %s", term, ia2_pen_constant(script->pen, question->value)));
    else if (exchange->answer && checks_values(script))
        add_text(out, ia2_script_insist(script, term, exchange->answer->value));
    else
        add_text(out, FORMAT(script, "(new %s %s := %s in skip)",
                             ia2_spelling(question->port->type).data,
                             ia2_pen_name(script->pen, "seen"), term));
    if (script->watchfulness == WATCH_ORDER)
        add_text(out, insist_on_count(script, ia2_pen_name(script->pen, "step"),
                                      exchange->calls_by_then));
}

static const Ia2Expr *zero_of(const Actor *actor)
{
    Ia2Pool *pool = actor->script->cast->witness->play->pool;
    return ia2_zero(pool, ia2_port_sort(actor->role->port));
}

static bool returns_value(Ia2MoveKind question)
{
    return ia2_answer_to(question) == IA2_MOVE_VALUE;
}

static Turn turn_of(const Actor *actor, const Call *call, size_t number)
{
    Script *script = actor->script;
    const Ia2Move *question = call->exchange.question;
    g_autoptr(GPtrArray) commands = g_ptr_array_new();
    if (question->index && checks_values(script))
        add_text(commands,
                 ia2_script_insist(script, ia2_pen_name(script->pen, "index"), question->index));
    if (question->value && checks_values(script))
        add_text(commands,
                 ia2_script_insist(script, ia2_pen_name(script->pen, "value"), question->value));
    for (size_t i = 0; call->uses && i < call->uses->len; i++) {
        const Exchange *use = &g_array_index(call->uses, Exchange, i);
        ia2_script_ask(script, actor->arguments[use->question->port->argument - 1], use, commands);
    }
    Turn turn = {.number = number,
                 .commands = commands->len ? ia2_pen_sequence(script->pen, commands) : NULL};
    if (returns_value(question->kind))
        turn.value = call->exchange.answer ? call->exchange.answer->value : zero_of(actor);
    return turn;
}

static const char *count_then(Script *script, const char *counter, const char *rest)
{
    g_autoptr(GPtrArray) terms = g_ptr_array_new();
    add_text(terms, FORMAT(script, "%s := %s + 1", counter, counter));
    if (!g_str_equal(rest, "skip"))
        add_text(terms, rest);
    return ia2_pen_sequence(script->pen, terms);
}

static const char *new_counter(const Actor *actor, Ia2MoveKind question)
{
    const char *noun = question == IA2_MOVE_READ    ? "reads"
                       : question == IA2_MOVE_WRITE ? "writes"
                                                    : "calls";
    Script *script = actor->script;
    const char *counter = ia2_pen_name(script->pen, FORMAT(script, "%s_%s", actor->name, noun));
    g_string_append_printf(script->counters, "new int %s := 0 in\n", counter);
    return counter;
}

// What the role does when it is asked `question`.
static const char *behaviour(const Actor *actor, Ia2MoveKind question)
{
    Script *script = actor->script;
    const bool in_order = script->watchfulness == WATCH_ORDER;
    g_autoptr(GArray) turns = g_array_new(false, false, sizeof(Turn));
    for (size_t i = 0; i < actor->role->calls->len; i++) {
        const Call *call = actor->role->calls->pdata[i];
        if (call->exchange.question->kind != question)
            continue;
        const Turn turn = turn_of(actor, call, in_order ? call->number : turns->len + 1);
        g_array_append_val(turns, turn);
    }
    const Turn unasked = {.commands = cast_compares(script->cast) ? "diverge" : NULL,
                          .value = returns_value(question) ? zero_of(actor) : NULL};
    const char *otherwise = ia2_turn_text(script->pen, &unasked);
    if (turns->len == 0)
        return otherwise;
    if (in_order) {
        const char *step = ia2_pen_name(script->pen, "step");
        return count_then(script, step, ia2_dispatch(script->pen, turns, step, otherwise));
    }
    const bool counted = actor->role->suspect && script->watchfulness == WATCH_COUNTS;
    if (!counted && ia2_turns_alike(turns))
        return ia2_turn_text(script->pen, &g_array_index(turns, Turn, 0));
    const char *counter = new_counter(actor, question);
    if (counted)
        add_text(script->checks, insist_on_count(script, counter, turns->len));
    return count_then(script, counter, ia2_dispatch(script->pen, turns, counter, NULL));
}

static const char *bad_variable(const Actor *actor)
{
    Script *script = actor->script;
    const char *binder = FORMAT(script, "(\\%s : %s.", ia2_pen_name(script->pen, "value"),
                                ia2_spelling(actor->role->port->type).expression);
    const char *writer = ia2_pen_hang(script->pen, binder, behaviour(actor, IA2_MOVE_WRITE), ")");
    const char *reader = ia2_pen_hang(script->pen, "(", behaviour(actor, IA2_MOVE_READ), ")");
    const char *line = FORMAT(script, "%s %s", writer, reader);
    return ia2_pen_hang(script->pen, "mkvar",
                        ia2_pen_fits(line) ? line : FORMAT(script, "%s\n%s", writer, reader), "");
}

// Names the arguments, and returns the name with its list of parameters.
static const char *heading(Actor *actor)
{
    static const char *const STEMS[] = {[IA2_TYPE_COM] = "c",
                                        [IA2_TYPE_EXPINT] = "n",
                                        [IA2_TYPE_EXPBOOL] = "b",
                                        [IA2_TYPE_VARINT] = "v",
                                        [IA2_TYPE_VARBOOL] = "v"};
    Script *script = actor->script;
    const size_t arity = actor->role->arity;
    actor->arguments = ia2_pen_keep(script->pen, g_new0(const char *, arity + 1));
    GString *text = g_string_new(actor->name);
    for (size_t i = 0; i < arity; i++) {
        const Ia2TypeKind type = actor->role->arguments[i]->type;
        actor->arguments[i] = ia2_pen_name(
            script->pen, arity == 1 ? STEMS[type] : FORMAT(script, "%s%zu", STEMS[type], i + 1));
        g_string_append_printf(text, "%s%s : %s%s", i == 0 ? "(" : ", ", actor->arguments[i],
                               ia2_base_type_name(type), i + 1 == arity ? ")" : "");
    }
    return ia2_pen_keep(script->pen, g_string_free(text, false));
}

static bool may_be_storage(const Script *script, const Role *role)
{
    return ia2_is_variable_type(role->port->type) && role->arity == 0 &&
           script->watchfulness < (role->suspect ? WATCH_COUNTS : WATCH_ORDER);
}

const char *ia2_script_define(Script *script, const Role *role)
{
    const Ia2Port *port = role->port;
    Actor actor = {.script = script, .role = role, .name = port->owner};
    if (role->parameter)
        actor.name = ia2_pen_name(script->pen, FORMAT(script, "arg%s", port->owner));
    if (may_be_storage(script, role) && ia2_script_define_storage(script, role, actor.name))
        return actor.name;

    const char *head = heading(&actor);
    const char *body = ia2_is_variable_type(port->type) ? bad_variable(&actor)
                       : port->type == IA2_TYPE_COM     ? behaviour(&actor, IA2_MOVE_RUN)
                                                        : behaviour(&actor, IA2_MOVE_Q);
    if (!ia2_is_variable_type(port->type) && *body != '(' && !strchr(body, '\n'))
        body = ia2_pen_block(script->pen, body);
    if (port->length) {
        const char *index = ia2_pen_name(script->pen, "i");
        head = FORMAT(script, "%s(%s : expint)", head, index);
        body = FORMAT(script, "new int %s := %s in\n%s", ia2_pen_name(script->pen, "index"), index,
                      body);
        g_hash_table_add(script->acted, (gpointer)actor.name);
    }
    g_string_append_printf(
        script->definitions, "%s\n",
        ia2_pen_hang(script->pen, FORMAT(script, "let %s =", head), body, " in"));
    return actor.name;
}
