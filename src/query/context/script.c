// The frame of the script: one closed command, or one context with two terms in its hole.
#include "query/context/script.h"

// What the context hands to the term.
typedef struct {
    GString *arguments; // "x, f, arg1"
    GString *binders;   // "\x : expint. \f : com -> com."
    GString *type;      // "expint -> (com -> com) -> "
} Handover;

static void handover_clear(Handover *handover)
{
    g_string_free(handover->arguments, true);
    g_string_free(handover->binders, true);
    g_string_free(handover->type, true);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Handover, handover_clear)

const Ia2Expr *ia2_script_length(const Script *script, const Ia2Expr *length)
{
    const Ia2Play *play = script->cast->witness->play;
    const Ia2Expr *value = ia2_lookup_binding(length, play->lengths);
    if (value)
        return value;
    return ia2_is_constant(length) ? length : ia2_integer(play->pool, 1);
}

static const char *type_of(Script *script, const Role *role)
{
    GString *type = g_string_new(role->port->length ? "expint -> " : "");
    for (size_t i = 0; i < role->arity; i++)
        g_string_append_printf(type, "%s -> ", ia2_base_type_name(role->arguments[i]->type));
    g_string_append(type, ia2_base_type_name(role->port->type));
    return ia2_pen_keep(script->pen, g_string_free(type, false));
}

static void hand_over(Handover *handover, const char *argument)
{
    g_string_append_printf(handover->arguments, "%s%s", handover->arguments->len ? ", " : "",
                           argument);
}

// A context that two terms share cannot capture their names, so each term takes them as parameters.
static void share(Handover *handover, const char *name, const char *type, const char *argument)
{
    hand_over(handover, argument);
    g_string_append_printf(handover->binders, "%s\\%s : %s.", handover->binders->len ? " " : "",
                           name, type);
    const bool function = strchr(type, '>');
    g_string_append_printf(handover->type, "%s%s%s -> ", function ? "(" : "", type,
                           function ? ")" : "");
}

static void define_lengths(Script *script, Handover *handover)
{
    const Ia2Arena *arena = script->cast->witness->arena;
    for (size_t i = 0; i < arena->length_count; i++) {
        const char *name = arena->lengths[i]->symbol.name;
        const Ia2Expr *value = ia2_script_length(script, arena->lengths[i]);
        g_string_append_printf(script->definitions, "let %s = %s in\n", name,
                               ia2_pen_constant(script->pen, value));
        if (cast_compares(script->cast))
            share(handover, name, "expint", name);
    }
}

static void define_roles(Script *script, Handover *handover, bool parameters)
{
    for (size_t i = 0; i < script->cast->role_count; i++) {
        const Role *role = &script->cast->roles[i];
        if (role->parameter != parameters)
            continue;
        const char *name = ia2_script_define(script, role);
        const bool array = role->port->length && !g_hash_table_contains(script->acted, name);
        if (parameters)
            hand_over(handover, name);
        else if (cast_compares(script->cast))
            share(handover, name, type_of(script, role),
                  array ? ia2_script_accessor(script, name) : name);
    }
}

// Asks the opening question of `hole`, and makes the last checks.
static const char *opening(Script *script, const Handover *handover, const char *hole)
{
    g_autoptr(GPtrArray) commands = g_ptr_array_new();
    if (handover->arguments->len > 0)
        hole = FORMAT(script, "%s(%s)", hole, handover->arguments->str);
    ia2_script_ask(script, hole, &script->cast->opening, commands);
    g_ptr_array_extend(commands, script->checks, NULL, NULL);
    return ia2_pen_sequence(script->pen, commands);
}

static const char *define(Script *script, const char *head, const char *last)
{
    const char *body =
        FORMAT(script, "%s%s%s", script->counters->str, script->definitions->str, last);
    return ia2_pen_hang(script->pen, FORMAT(script, "let %s =", head), body, "");
}

static char *write_single(Script *script, const Handover *handover, const Ia2Scope *workspace)
{
    const Ia2Judgement *judgement = script->cast->witness->subject.judgement;
    const char *last = ia2_script_hole(script, judgement);
    if (judgement->term->type->kind != IA2_TYPE_COM) {
        const char *hole = ia2_pen_name(script->pen, "term");
        last = FORMAT(script, "%s\n%s",
                      ia2_pen_hang(script->pen, FORMAT(script, "let %s =", hole), last, " in"),
                      opening(script, handover, hole));
    }
    const Ia2Definition *abort = ia2_scope_find(workspace, "abort");
    const bool intact = abort && abort->free && abort->name.type->kind == IA2_TYPE_COM;
    return g_strdup_printf("%s%s\n", intact ? "" : "free abort : com\n",
                           define(script, "in_context", last));
}

static const char *fill(Script *script, const Handover *handover, const char *head,
                        const Ia2Subject *subject)
{
    const char *term = ia2_script_hole(script, subject->judgement);
    if (handover->binders->len > 0)
        term = ia2_pen_hang(script->pen, handover->binders->str, term, "");
    return ia2_pen_hang(script->pen, head, term, ")");
}

static char *write_shared(Script *script, const Handover *handover, const Ia2Scope *workspace)
{
    const Ia2Witness *witness = script->cast->witness;
    const char *context = "context";
    while (ia2_scope_find(workspace, context))
        context = FORMAT(script, "%s'", context);
    const char *hole = ia2_pen_name(script->pen, "term");
    g_autofree char *type = ia2_type_text(witness->subject.judgement->term->type, false);
    const char *head = FORMAT(script, "%s(%s : %s%s)", context, hole, handover->type->str, type);
    const Ia2Subject *left = witness->subject_is_left ? &witness->subject : &witness->other;
    const Ia2Subject *right = witness->subject_is_left ? &witness->other : &witness->subject;
    return g_strdup_printf(
        "%s\n%s\n%s\n", define(script, head, opening(script, handover, hole)),
        fill(script, handover, FORMAT(script, "let in_left = %s(", context), left),
        fill(script, handover, FORMAT(script, "let in_right = %s(", context), right));
}

char *ia2_script_text(const Cast *cast, Watchfulness watchfulness, const Ia2Scope *workspace,
                      Ia2Settings settings)
{
    g_autoptr(Pen) pen = ia2_pen_new();
    g_autoptr(GString) counters = g_string_new(NULL);
    g_autoptr(GString) definitions = g_string_new(NULL);
    g_autoptr(GPtrArray) checks = g_ptr_array_new();
    g_autoptr(GHashTable) acted = g_hash_table_new(g_str_hash, g_str_equal);
    g_auto(Handover) handover = {g_string_new(NULL), g_string_new(NULL), g_string_new(NULL)};
    Script script = {cast, watchfulness, settings, pen, counters, definitions, checks, acted};

    ia2_pen_avoid(pen, cast->witness->subject.judgement->term);
    if (cast_compares(cast))
        ia2_pen_avoid(pen, cast->witness->other.judgement->term);
    if (watchfulness == WATCH_ORDER)
        g_string_append_printf(counters, "new int %s := 0 in\n", ia2_pen_name(pen, "step"));
    define_lengths(&script, &handover);
    define_roles(&script, &handover, false);
    define_roles(&script, &handover, true);
    return cast_compares(cast) ? write_shared(&script, &handover, workspace)
                               : write_single(&script, &handover, workspace);
}
