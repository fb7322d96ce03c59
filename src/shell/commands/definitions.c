// Making definitions, and looking at them.
#include "shell/commands/definitions.h"

#include "ia2/syntax/print.h"
#include "shell/session_internal.h"

static json_t *json_of_type(const Ia2Type *type)
{
    g_autofree char *text = ia2_type_text(type, false);
    return json_string(text);
}

// A name as it stands before its colon, "x" or "a[k]", and what stands after it.
typedef struct {
    const char *name, *type;
} Declaration;

static Declaration declaration_of(Reply *reply, const Ia2Name *name, bool unicode)
{
    char *text = ia2_declaration_text(name, unicode);
    char *colon = strstr(text, " : ");
    *colon = '\0';
    return (Declaration){reply_keep(reply, text), colon + strlen(" : ")};
}

static void print_typing(Reply *reply, const char *name, const char *type)
{
    reply_line(reply, "%s : %s", reply_paint(reply, STYLE_STRONG, name), type);
}

static void show_defined(Reply *reply, const Ia2Outcome *outcome)
{
    const Ia2Definition *first = outcome->definitions->pdata[0];
    reply_set_string(reply, "type", declaration_of(reply, &first->name, false).type);
    if (outcome->kind == IA2_ENTRY_FREE)
        reply_set(reply, "names", json_array());
    else
        reply_set_string(reply, "name", first->name.text);
    for (guint i = 0; i < outcome->definitions->len; i++) {
        const Ia2Definition *definition = outcome->definitions->pdata[i];
        const Declaration shown = declaration_of(reply, &definition->name, reply_unicode(reply));
        print_typing(reply, shown.name, reply_paint(reply, STYLE_TYPE, shown.type));
        if (outcome->kind == IA2_ENTRY_FREE)
            json_array_append_new(reply_get(reply, "names"), json_string(definition->name.text));
    }
    for (guint i = 0; i < outcome->notes->len; i++)
        reply_note(reply, "%s", (const char *)outcome->notes->pdata[i]);
}

// Some slips are plain from the first word alone, and the parser cannot know of them.
static void hint_at_first_word(const Session *session, const char *text, Ia2Diag **error)
{
    g_autofree char *word = g_strndup(text, strcspn(text, " \t\n("));
    const Command *command = g_ascii_isalpha(*word) && !word[1] ? NULL : command_find(word);
    const bool lacks_colon = command && !ia2_scope_find(session_scope(session), word);
    const bool too_late = session_is_typed(session) && g_str_equal(word, "else");
    if (!(lacks_colon || too_late) || !error || !*error)
        return;
    g_clear_pointer(&(*error)->hint, g_free);
    if (lacks_colon)
        ia2_hint(error, "commands start with a colon: :%s", command->name);
    else
        ia2_hint(error, "the line before was a whole entry, so it has run; to go on to another "
                        "line, end the first with 'else' or open a bracket");
}

bool define(Session *session, const Ia2Source *source, Ia2Span entry, Reply *reply, Ia2Diag **error)
{
    g_autoptr(Ia2Outcome) outcome =
        ia2_scope_run(session_scope(session), source, entry, session_deadline(session), error);
    if (!outcome) {
        hint_at_first_word(session, source->text + entry.begin, error);
        return false;
    }
    if (outcome->kind != IA2_ENTRY_FREE) {
        HeldTerm *term = held_term_of_definition(outcome->definitions->pdata[0]);
        session_set_last_term(session, term);
        held_term_unref(term);
    }
    show_defined(reply, outcome);
    return true;
}

// What follows the turnstile of a judgement, whose context is listed with the free identifiers.
// NULL if there is none, or if a comment comes first.
static const char *judged_term(const char *entry)
{
    const char *at = entry + strcspn(entry, "|/");
    const char *turnstile = g_strstr_len(entry, at - entry, "⊢");
    return turnstile ? turnstile + strlen("⊢") : g_str_has_prefix(at, "|-") ? at + 2 : NULL;
}

// The right-hand side of a definition as it was typed, with its parameters after a lambda.
static const char *body_of(Reply *reply, const Ia2Definition *definition)
{
    const char *entry = definition->entry;
    const char *equals = g_str_has_prefix(entry, "let") ? strchr(entry, '=') : NULL;
    const char *judged = judged_term(entry);
    if (judged)
        return judged;
    if (!equals)
        return entry;
    const char *open = memchr(entry, '(', (size_t)(equals - entry));
    const char *close = open ? memrchr(open, ')', (size_t)(equals - open)) : NULL;
    if (!close)
        return equals + 1;
    return reply_format(reply, "%s%.*s. %s", reply_unicode(reply) ? "λ" : "\\",
                        (int)(close - open - 1), open + 1, equals + 1);
}

static const char *padded(Reply *reply, Style style, const char *text, size_t width)
{
    return reply_format(reply, "%s%*s", reply_paint(reply, style, text),
                        (int)(width - MIN(width, reply_measure(reply, text))), "");
}

static void print_definitions(Reply *reply, const GPtrArray *definitions)
{
    // One long name or type should not push all the bodies off the screen.
    const size_t widest = reply_width(reply) / 4;
    size_t name_width = 0;
    size_t type_width = 0;
    for (guint i = 0; i < definitions->len; i++) {
        const Ia2Definition *definition = definitions->pdata[i];
        const Declaration shown = declaration_of(reply, &definition->name, reply_unicode(reply));
        const size_t name = reply_measure(reply, shown.name);
        const size_t type = reply_measure(reply, shown.type);
        name_width = MAX(name_width, name <= widest ? name : 0);
        type_width = MAX(type_width, type <= widest ? type : 0);
    }
    for (guint i = 0; i < definitions->len; i++) {
        const Ia2Definition *definition = definitions->pdata[i];
        const Declaration shown = declaration_of(reply, &definition->name, reply_unicode(reply));
        const char *line =
            reply_format(reply, "  %s : %s", padded(reply, STYLE_STRONG, shown.name, name_width),
                         padded(reply, STYLE_TYPE, shown.type, definition->free ? 0 : type_width));
        if (!definition->free) {
            const size_t used = reply_measure(reply, line) + strlen(" = ");
            const size_t room = MAX(reply_width(reply), used + widest) - used;
            line = reply_format(reply, "%s = %s", line,
                                reply_abridge(reply, body_of(reply, definition), room));
        }
        reply_line(reply, "%s", line);
    }
}

static void list_definitions(Reply *reply, const GPtrArray *all, bool free)
{
    json_t *list = json_array();
    reply_set(reply, free ? "free" : "definitions", list);
    g_autoptr(GPtrArray) listed = g_ptr_array_new();
    for (guint i = 0; i < all->len; i++) {
        const Ia2Definition *definition = all->pdata[i];
        if (definition->free != free || definition->predefined)
            continue;
        json_array_append_new(list, json_pack("{ss ss ss}", "name", definition->name.text, "type",
                                              declaration_of(reply, &definition->name, false).type,
                                              "entry", definition->entry));
        g_ptr_array_add(listed, (void *)definition);
    }
    if (listed->len == 0)
        return;
    reply_line(reply, free ? "Free identifiers" : "Definitions");
    print_definitions(reply, listed);
}

static bool run_list(Session *session, Args *args, Reply *reply, Ia2Diag **error)
{
    if (!args_end(args, error))
        return false;
    g_autoptr(GPtrArray) definitions = ia2_scope_list(session_scope(session));
    list_definitions(reply, definitions, true);
    list_definitions(reply, definitions, false);
    if (reply->text->len == 0)
        reply_line(reply, "Nothing is defined yet, besides abort, assert and assume.");
    return true;
}

static bool run_type(Session *session, Args *args, Reply *reply, Ia2Diag **error)
{
    // A name's type is known without its normal form, which an array does not even have.
    const Ia2Definition *named = ia2_scope_find(session_scope(session), args_peek(args)->text);
    if (named && named->name.kind == IA2_NAME_ARRAY && args_left(args) == 1) {
        const Declaration shown = declaration_of(reply, &named->name, reply_unicode(reply));
        reply_set(reply, "type", json_of_type(named->name.type));
        print_typing(reply, shown.name, reply_paint(reply, STYLE_TYPE, shown.type));
        return true;
    }
    const Operand *term = args_term_or_last(args, error);
    if (!term || !args_end(args, error))
        return false;
    reply_set(reply, "type", json_of_type(term->judgement->term->type));
    print_typing(reply, term->label, reply_type(reply, term->judgement->term->type));
    return true;
}

static bool run_show(Session *session G_GNUC_UNUSED, Args *args, Reply *reply, Ia2Diag **error)
{
    const Operand *term = args_term_or_last(args, error);
    if (!term || !args_end(args, error))
        return false;
    const Ia2Judgement *judgement = term->judgement;
    reply_set(reply, "type", json_of_type(judgement->term->type));
    if (reply_wants_json(reply)) {
        const Ia2PrintStyle plain = {0};
        reply_set_string(reply, "term", reply_keep(reply, ia2_term_text(judgement->term, plain)));
        reply_set_string(reply, "judgement",
                         reply_keep(reply, ia2_judgement_text(judgement, plain)));
    } else {
        const Ia2PrintStyle style = {.unicode = reply_unicode(reply), .width = reply_width(reply)};
        reply_line(reply, "%s", reply_keep(reply, ia2_judgement_text(judgement, style)));
    }
    return true;
}

static const Command COMMANDS[] = {
    {.name = "list",
     .usage = "",
     .summary = "list the free identifiers and the definitions",
     .example = "free x : expint\n"
                "let double = x + x\n"
                ":list",
     .run = run_list},
    {.name = "type",
     .usage = "[T]",
     .summary = "show the type of a term",
     .example = ":type (\\c : com. c; c)",
     .completes = {COMPLETE_TERM},
     .run = run_type},
    {.name = "show",
     .usage = "[T]",
     .summary = "show a term's judgement, in β-normal form",
     .details =
         "Every definition is put in its place and every dereference is written out. This is "
         "the term whose model is built, and what is printed can be typed back in.",
     .example = "free v : varint\n"
                "let twice(c : com) = c; c\n"
                ":show (twice(v := v + 1))",
     .completes = {COMPLETE_TERM},
     .run = run_show},
    {0},
};

const CommandGroup DEFINITION_COMMANDS = {.title = "Terms", .commands = COMMANDS};
