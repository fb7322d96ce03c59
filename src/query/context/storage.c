// A role that an ordinary variable or array can play.
#include "query/context/script.h"

typedef struct {
    const Ia2Expr *index; // NULL for a variable
    const Ia2Expr *first, *last;
} Place;

typedef struct {
    GPtrArray *places; // in order of first use
    GHashTable *by_index;
} Memory;

static void memory_clear(Memory *memory)
{
    g_ptr_array_unref(memory->places);
    g_hash_table_unref(memory->by_index);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Memory, memory_clear)

static Place *find_place(Memory *memory, const Ia2Expr *index, const Ia2Expr *first)
{
    Place *place = g_hash_table_lookup(memory->by_index, index);
    if (!place) {
        place = g_new(Place, 1);
        *place = (Place){index, first, first};
        g_ptr_array_add(memory->places, place);
        g_hash_table_insert(memory->by_index, (gpointer)index, place);
    }
    return place;
}

// What a place that is written before it is read starts as. If it is under suspicion, that differs
// from what is written, so that the write shows.
static const Ia2Expr *blank(const Script *script, const Role *role, const Ia2Expr *written)
{
    Ia2Pool *pool = script->cast->witness->play->pool;
    const bool boolean = role->port->type == IA2_TYPE_VARBOOL;
    const Ia2Expr *zero = ia2_zero(pool, ia2_port_sort(role->port));
    if (!role->suspect || written != zero)
        return zero;
    return boolean ? ia2_truth(pool, true) : ia2_integer(pool, 1);
}

static bool remember(const Script *script, const Role *role, Memory *memory)
{
    for (size_t i = 0; i < role->calls->len; i++) {
        const Exchange *access = &((const Call *)role->calls->pdata[i])->exchange;
        const Ia2Move *question = access->question;
        if (question->kind == IA2_MOVE_WRITE)
            find_place(memory, question->index, blank(script, role, question->value))->last =
                question->value;
        else if (access->answer &&
                 find_place(memory, question->index, access->answer->value)->last !=
                     access->answer->value)
            return false;
    }
    const Ia2Move *rival = &script->cast->witness->other_move;
    if (role->suspect && rival->port == role->port && rival->kind == IA2_MOVE_WRITE)
        find_place(memory, rival->index, blank(script, role, rival->value));
    return true;
}

static const char *subscript(Script *script, const char *name, const Ia2Expr *index)
{
    return index ? FORMAT(script, "%s[%s]", name, ia2_pen_constant(script->pen, index)) : name;
}

bool ia2_script_define_storage(Script *script, const Role *role, const char *name)
{
    g_auto(Memory) memory = {g_ptr_array_new_with_free_func(g_free), g_hash_table_new(NULL, NULL)};
    if (!remember(script, role, &memory))
        return false;
    const Place *const *places = (const Place *const *)memory.places->pdata;
    const Ia2Expr *fill = memory.places->len > 0 ? places[0]->first : blank(script, role, NULL);
    const Ia2Expr *length = role->port->length;
    g_string_append_printf(
        script->definitions, "new %s %s := %s in\n", ia2_spelling(role->port->type).data,
        subscript(script, name, length ? ia2_script_length(script, length) : NULL),
        ia2_pen_constant(script->pen, fill));

    g_autoptr(GPtrArray) settings = g_ptr_array_new();
    for (size_t i = 0; i < memory.places->len; i++) {
        const char *place = subscript(script, name, places[i]->index);
        if (places[i]->first != fill)
            add_text(settings, FORMAT(script, "%s := %s", place,
                                      ia2_pen_constant(script->pen, places[i]->first)));
        if (role->suspect)
            add_text(script->checks, ia2_script_insist(script, place, places[i]->last));
    }
    if (settings->len > 0)
        g_string_append_printf(script->definitions, "%s;\n",
                               ia2_pen_sequence(script->pen, settings));
    return true;
}
