#include "ia2/model/arena.h"

#include <string.h>

typedef struct {
    Ia2Pool *pool;
    GPtrArray *ports, *lengths;
} Draft;

static Draft draft_new(Ia2Pool *pool)
{
    return (Draft){pool, g_ptr_array_new(), g_ptr_array_new()};
}

static void draft_clear(Draft *draft)
{
    g_ptr_array_unref(draft->ports);
    g_ptr_array_unref(draft->lengths);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Draft, draft_clear)

static void *copy_to_pool(Ia2Pool *pool, const GPtrArray *items)
{
    gpointer *copy = ia2_pool_alloc(pool, items->len * sizeof *copy);
    for (size_t i = 0; i < items->len; i++)
        copy[i] = items->pdata[i];
    return copy;
}

static const Ia2Arena *finish(const Draft *draft)
{
    Ia2Arena *arena = ia2_pool_alloc(draft->pool, sizeof *arena);
    *arena = (Ia2Arena){copy_to_pool(draft->pool, draft->ports), draft->ports->len,
                        copy_to_pool(draft->pool, draft->lengths), draft->lengths->len};
    return arena;
}

static void add_port(Draft *draft, Ia2Port port)
{
    g_ptr_array_add(draft->ports, (gpointer)ia2_port(draft->pool, port));
}

// Fails if the type is not first-order.
static bool add_identifier(Draft *draft, const char *owner, const Ia2Type *type,
                           const Ia2Expr *length)
{
    for (unsigned argument = 1; type->kind == IA2_TYPE_FUNCTION; type = type->to, argument++) {
        if (type->from->kind == IA2_TYPE_FUNCTION)
            return false;
        add_port(draft, (Ia2Port){owner, argument, type->from->kind, NULL});
    }
    add_port(draft, (Ia2Port){owner, 0, type->kind, length});
    return true;
}

static void fail_order(const char *what, const char *owner, const Ia2Type *type, Ia2Diag **error)
{
    g_autofree char *text = ia2_type_text(type, false);
    ia2_fail(error,
             "this term has no automaton: its %s %s has type %s, which is not first-order, so its "
             "plays are not a regular language",
             what, owner, text);
    ia2_hint(error, "a free identifier or a parameter may be a procedure, but not one that takes "
                    "a procedure; apply the term to a definition instead");
}

static bool may_abort(const Ia2Term *term)
{
    return term->kind == IA2_TERM_ELEMENT || ia2_may_divide_by_zero(term);
}

const Ia2Expr *ia2_array_length(Ia2Pool *pool, const Ia2Name *name)
{
    if (name->kind != IA2_NAME_ARRAY)
        return NULL;
    return name->length->kind == IA2_TERM_NUMBER ? ia2_number(pool, name->length->number)
                                                 : ia2_length(pool, name->length->name->text);
}

const Ia2Arena *ia2_arena(Ia2Pool *pool, const Ia2Judgement *judgement, Ia2Diag **error)
{
    g_auto(Draft) draft = draft_new(pool);
    bool has_abort = false;
    for (size_t i = 0; i < judgement->context_count; i++) {
        const Ia2Name *name = judgement->context[i];
        has_abort |= strcmp(name->text, "abort") == 0;
        if (name->kind == IA2_NAME_LENGTH) {
            g_ptr_array_add(draft.lengths, (gpointer)ia2_length(pool, name->text));
        } else if (!add_identifier(&draft, name->text, name->type, ia2_array_length(pool, name))) {
            fail_order("free identifier", name->text, name->type, error);
            return NULL;
        }
    }
    if (!has_abort && ia2_any_subterm(judgement->term, may_abort))
        add_port(&draft, (Ia2Port){.owner = "abort", .type = IA2_TYPE_COM});

    const Ia2Type *type = judgement->term->type;
    for (unsigned number = 1; type->kind == IA2_TYPE_FUNCTION; type = type->to, number++) {
        g_autofree char *owner = g_strdup_printf("%u", number);
        if (!add_identifier(&draft, owner, type->from, NULL)) {
            fail_order("parameter", owner, type->from, error);
            return NULL;
        }
    }
    add_port(&draft, (Ia2Port){.owner = "", .type = type->kind});
    return finish(&draft);
}

static bool is_identifier(const Ia2Port *port)
{
    return port->owner[0] != '\0' && !g_ascii_isdigit(port->owner[0]);
}

static bool fail_clash(const char *name, Ia2Diag **error)
{
    ia2_fail(error, "the two terms give '%s' different types", name);
    return false;
}

// Fails if `b` uses a name of `a` in another way.
static bool agrees_with(const Ia2Arena *a, const Ia2Arena *b, Ia2Diag **error)
{
    for (size_t i = 0; i < a->port_count; i++) {
        const Ia2Port *port = a->ports[i];
        if (ia2_arena_find(b, port->owner, 0) &&
            ia2_arena_find(b, port->owner, port->argument) != port)
            return fail_clash(port->owner, error);
    }
    for (size_t i = 0; i < a->length_count; i++)
        if (ia2_arena_find(b, a->lengths[i]->symbol.name, 0))
            return fail_clash(a->lengths[i]->symbol.name, error);
    return true;
}

const Ia2Arena *ia2_arena_union(Ia2Pool *pool, const Ia2Arena *a, const Ia2Arena *b,
                                Ia2Diag **error)
{
    if (!agrees_with(a, b, error) || !agrees_with(b, a, error))
        return NULL;
    g_auto(Draft) draft = draft_new(pool);
    size_t own = 0;
    for (; is_identifier(a->ports[own]); own++)
        g_ptr_array_add(draft.ports, (gpointer)a->ports[own]);
    for (size_t i = 0; is_identifier(b->ports[i]); i++)
        if (!ia2_arena_find(a, b->ports[i]->owner, 0))
            g_ptr_array_add(draft.ports, (gpointer)b->ports[i]);
    for (; own < a->port_count; own++)
        g_ptr_array_add(draft.ports, (gpointer)a->ports[own]);

    for (size_t i = 0; i < a->length_count; i++)
        g_ptr_array_add(draft.lengths, (gpointer)a->lengths[i]);
    for (size_t i = 0; i < b->length_count; i++)
        ia2_add_once(b->lengths[i], draft.lengths);
    return finish(&draft);
}

const Ia2Port *ia2_arena_find(const Ia2Arena *arena, const char *owner, unsigned argument)
{
    for (size_t i = 0; i < arena->port_count; i++)
        if (arena->ports[i]->argument == argument && strcmp(arena->ports[i]->owner, owner) == 0)
            return arena->ports[i];
    return NULL;
}

const Ia2Port *ia2_arena_enabler(const Ia2Arena *arena, const Ia2Port *port)
{
    if (port->owner[0] == '\0')
        return NULL;
    return ia2_arena_find(arena, port->argument > 0 ? port->owner : "", 0);
}
