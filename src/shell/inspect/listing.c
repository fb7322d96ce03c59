// :model and :concrete: an automaton as a list of its transitions.
#include "ia2/model/concrete.h"
#include "ia2/model/stages.h"
#include "shell/inspect/inspect.h"

enum {
    SHOWN_TRANSITIONS = 200,
    SHOWN_CONCRETE = 40,
    SHOWN_VARIABLES = 12,
    POLL_TRANSITIONS = 1024
};

// Labels recur, and a model may have a million transitions, so each label's JSON is made once.
static json_t *json_of_label(GHashTable *labels, const Ia2Transition *t)
{
    json_t *label = g_hash_table_lookup(labels, t);
    if (label)
        return label;
    json_t *updates = json_object();
    for (size_t i = 0; i < t->update_count; i++) {
        json_auto_t *target = json_of_expr(t->updates[i].target);
        json_object_set_new(updates, json_string_value(target), json_of_expr(t->updates[i].value));
    }
    label = json_pack("{s:o,s:o,s:o}", "guard", json_of_expr(t->guard), "move",
                      json_of_move(&t->move), "updates", updates);
    g_hash_table_insert(labels, (gpointer)t, label);
    return label;
}

static void release_json(gpointer json)
{
    json_decref(json);
}

static bool set_transitions(Reply *reply, const Ia2Automaton *automaton,
                            const Ia2Deadline *deadline, Ia2Diag **error)
{
    g_autoptr(GHashTable) labels =
        g_hash_table_new_full(ia2_label_hash, ia2_label_equal, NULL, release_json);
    json_t *list = json_array();
    reply_set(reply, "transitions", list);
    for (size_t i = 0; i < automaton->transition_count; i++) {
        const Ia2Transition *t = &automaton->transitions[i];
        json_t *item = json_pack("{s:I,s:I}", "from", (json_int_t)t->from, "to", (json_int_t)t->to);
        json_object_update(item, json_of_label(labels, t));
        json_array_append_new(list, item);
        if (i % POLL_TRANSITIONS == 0 && !ia2_deadline_check(deadline, error))
            return false;
    }
    return true;
}

static json_t *json_of_final_state(const Ia2Automaton *automaton)
{
    for (Ia2StateId state = 0; state < automaton->state_count; state++)
        if (automaton->states[state].final)
            return json_integer(state);
    return json_null();
}

static const char *painted_letter(Reply *reply, const Ia2Transition *t)
{
    GString *text = g_string_new(NULL);
    ia2_write_letter(text, reply_notation(reply), t);
    const Style style = !ia2_move_is_visible(&t->move)   ? STYLE_FAINT
                        : ia2_move_aborts(&t->move)      ? STYLE_BAD
                        : ia2_move_by_opponent(&t->move) ? STYLE_OPPONENT
                                                         : STYLE_PLAYER;
    return reply_paint(reply, style, reply_keep(reply, g_string_free(text, false)));
}

static const char *mover(const Ia2Move *move)
{
    return !ia2_move_is_visible(move) ? "" : ia2_move_by_opponent(move) ? "O" : "P";
}

static void add_state_rows(Reply *reply, Table *table, const Ia2Automaton *automaton,
                           Ia2StateId state, size_t *room)
{
    const char *number = reply_format(reply, "%u", state);
    const bool final = automaton->states[state].final;
    if (final || automaton->first[state] == automaton->first[state + 1]) {
        const char *remark = final ? "final" : "no move: Player never answers";
        table_row(table, number, "", "", "", reply_paint(reply, STYLE_FAINT, remark), NULL);
        number = "";
    }
    IA2_EACH_TRANSITION (t, automaton, state) {
        if (*room == 0)
            return;
        --*room;
        table_row(table, number, "→", reply_format(reply, "%u", t->to), mover(&t->move),
                  painted_letter(reply, t), NULL);
        number = "";
    }
}

static bool print_transitions(Reply *reply, const Ia2Automaton *automaton, size_t most,
                              const Ia2Deadline *deadline, Ia2Diag **error)
{
    g_autoptr(Table) table = table_new(reply, "rlrlw");
    size_t room = automaton->transition_count <= most ? SIZE_MAX : most;
    for (Ia2StateId state = 0; state < automaton->state_count && room > 0; state++) {
        add_state_rows(reply, table, automaton, state, &room);
        if (state % POLL_TRANSITIONS == 0 && !ia2_deadline_check(deadline, error))
            return false;
    }
    table_print(table, 2);
    if (room == 0)
        reply_line(reply, "  … and %s; add --all to list them.",
                   reply_count(reply, automaton->transition_count - most, "more transition"));
    return true;
}

static void note_variable(GPtrArray *registers, const Ia2Expr *symbol)
{
    if (symbol->symbol.variable && registers->len < SHOWN_VARIABLES &&
        !g_ptr_array_find(registers, symbol, NULL))
        g_ptr_array_add(registers, (gpointer)symbol);
}

static void print_registers(Reply *reply, const Ia2Automaton *automaton)
{
    g_autoptr(GPtrArray) registers = g_ptr_array_new();
    for (size_t i = 0; i < automaton->transition_count; i++) {
        const Ia2Transition *t = &automaton->transitions[i];
        for (size_t j = 0; j < t->update_count; j++)
            note_variable(registers, t->updates[j].target);
        if (t->move.binds)
            note_variable(registers, t->move.value);
    }
    g_autoptr(GString) legend = g_string_new(NULL);
    for (size_t i = 0; i < registers->len; i++) {
        const Ia2Expr *reg = registers->pdata[i];
        g_string_append_printf(legend, i == 0 ? "%s holds the local variable %s" : ", %s holds %s",
                               reply_expr(reply, reg), reg->symbol.variable);
    }
    if (registers->len > 0)
        reply_wrap(reply, 0, "%s.", legend->str);
}

// Lists the automaton after a heading that starts with `title`.
static bool list_automaton(Session *session, const Args *args, Reply *reply, const char *title,
                           const Ia2Automaton *automaton, size_t most, Ia2Diag **error)
{
    const size_t silent = ia2_automaton_silent_count(automaton);
    reply_set_int(reply, "states", automaton->state_count);
    if (!reply_wants_text(reply))
        return true;
    reply_wrap(reply, 0, "%s has %s and %s%s.", title,
               reply_count(reply, automaton->state_count, "state"),
               reply_count(reply, automaton->transition_count, "transition"),
               silent > 0 ? reply_format(reply, ", %zu of them silent (%s)", silent,
                                         reply_prose(reply, "ε"))
                          : "");
    if (!print_transitions(reply, automaton, args_flag(args, "all") ? SIZE_MAX : most,
                           session_deadline(session), error))
        return false;
    print_registers(reply, automaton);
    return true;
}

Ia2Automaton *stage_of(Session *session, const Operand *term, const Word *stage, Ia2Diag **error)
{
    g_autoptr(Ia2Pool) pool = ia2_pool_new();
    return ia2_stage(pool, term->judgement, session_settings(session), stage->text,
                     session_deadline(session), error);
}

bool inspect_model(Session *session, Args *args, Reply *reply, Ia2Diag **error)
{
    const Operand *term = args_term_or_last(args, error);
    if (!term || !args_end(args, error))
        return false;
    const Word *stage = args_option(args, "stage");
    g_autoptr(Ia2Automaton) model = stage ? stage_of(session, term, stage, error)
                                          : session_model(session, term, IA2_FORM_DRAWN, error);
    if (!model)
        return false;
    const char *title = stage ? reply_format(reply, "The stage %s of %s", stage->text, term->label)
                              : reply_format(reply, "The model of %s", term->label);
    if (!list_automaton(session, args, reply, title, model, SHOWN_TRANSITIONS, error))
        return false;

    if (stage)
        reply_set_string(reply, "stage", stage->text);
    reply_set_int(reply, "silent", (int64_t)ia2_automaton_silent_count(model));
    reply_set(reply, "final", json_of_final_state(model));
    return !reply_wants_json(reply) ||
           set_transitions(reply, model, session_deadline(session), error);
}

Ia2Automaton *standard_model_of(Session *session, const Operand *term, long low, long high,
                                const GArray *with, GArray *lengths, Ia2Diag **error)
{
    g_autoptr(Ia2Automaton) model = session_model(session, term, IA2_FORM_DRAWN, error);
    if (!model || !args_bind_lengths(session_scope(session), with, model, lengths, error))
        return NULL;
    return ia2_concretise(model, ia2_integer(model->pool, low)->number,
                          ia2_integer(model->pool, high)->number, lengths,
                          session_deadline(session), error);
}

bool inspect_concrete(Session *session, Args *args, Reply *reply, Ia2Diag **error)
{
    const GArray *with = args_with(args, error);
    const Operand *term = with ? args_term_or_last(args, error) : NULL;
    long low, high;
    if (!term || !args_range(args, &low, &high, error) || !args_end(args, error))
        return false;
    g_autoptr(GArray) lengths = g_array_new(false, false, sizeof(Ia2Binding));
    g_autoptr(Ia2Automaton) standard =
        standard_model_of(session, term, low, high, with, lengths, error);
    if (!standard)
        return false;

    const char *title =
        reply_format(reply, "Over %ld..%ld%s%s, the standard model of %s", low, high,
                     lengths->len > 0 ? " with " : "", reply_bindings(reply, lengths), term->label);
    if (standard->transition_count > 0)
        return list_automaton(session, args, reply, title, standard, SHOWN_CONCRETE, error);
    reply_set_int(reply, "states", 0);
    reply_wrap(reply, 0, "%s is empty: no play is complete.", title);
    return true;
}
