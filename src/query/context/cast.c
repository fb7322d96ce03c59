#include "query/context/cast.h"

static void free_call(gpointer data)
{
    Call *call = data;
    if (call->uses)
        g_array_unref(call->uses);
    g_free(call);
}

static bool calls_at_parting(const Ia2Witness *witness, const Ia2Port *port)
{
    return witness->kind == IA2_WITNESS_DIFFERENCE &&
           (witness->other_move.port == port ||
            ia2_play_move(witness->play, witness->parting)->port == port);
}

static bool names_abort(const Ia2Judgement *judgement)
{
    for (size_t i = 0; i < judgement->context_count; i++)
        if (g_str_equal(judgement->context[i]->text, "abort"))
            return true;
    return false;
}

// Division and indexing put abort in the arena of a term that may never play it.
static bool abort_has_role(const Ia2Witness *witness)
{
    return witness->kind == IA2_WITNESS_DIFFERENCE &&
           (names_abort(witness->subject.judgement) || names_abort(witness->other.judgement) ||
            ia2_play_aborts(witness->play) || ia2_move_aborts(&witness->other_move));
}

// Returns a table from ports to roles.
static GHashTable *assign_roles(Cast *cast)
{
    const Ia2Arena *arena = cast->witness->arena;
    GHashTable *roles = g_hash_table_new(NULL, NULL);
    cast->roles = g_new0(Role, arena->port_count);
    for (size_t i = 0, arity = 0; i < arena->port_count; i++) {
        const Ia2Port *port = arena->ports[i];
        if (port->argument > 0) {
            arity++;
            continue;
        }
        if (*port->owner && (!ia2_port_is_abort(port) || abort_has_role(cast->witness))) {
            Role *role = &cast->roles[cast->role_count++];
            *role = (Role){.port = port,
                           .arguments = arena->ports + i - arity,
                           .arity = arity,
                           .parameter = g_ascii_isdigit(*port->owner),
                           .suspect = calls_at_parting(cast->witness, port),
                           .calls = g_ptr_array_new_with_free_func(free_call)};
            g_hash_table_insert(roles, (gpointer)port, role);
        }
        arity = 0;
    }
    return roles;
}

// `pending` holds the calls not yet answered. Each of them but the last is using an argument.
static void note_move(Cast *cast, Role *role, const Ia2Move *move, GPtrArray *pending)
{
    const bool asks = ia2_is_question(move->kind);
    if (role && asks) {
        Call *call = g_new(Call, 1);
        *call = (Call){.exchange.question = move, .number = ++cast->call_count};
        g_ptr_array_add(role->calls, call);
        g_ptr_array_add(pending, call);
        return;
    }
    Call *call = pending->pdata[pending->len - 1];
    if (asks) {
        if (!call->uses)
            call->uses = g_array_new(false, false, sizeof(Exchange));
        g_array_append_val(call->uses, ((Exchange){.question = move}));
        return;
    }
    Exchange *exchange =
        role ? &call->exchange : &g_array_index(call->uses, Exchange, call->uses->len - 1);
    exchange->answer = move;
    exchange->calls_by_then = cast->call_count;
    if (role)
        g_ptr_array_set_size(pending, (gint)pending->len - 1);
}

Cast *ia2_cast_new(const Ia2Witness *witness)
{
    Cast *cast = g_new0(Cast, 1);
    cast->witness = witness;
    g_autoptr(GHashTable) roles = assign_roles(cast);
    g_autoptr(GPtrArray) pending = g_ptr_array_new();
    cast->opening.question = ia2_play_move(witness->play, 0);
    for (size_t i = 1; i < witness->play->moves->len; i++) {
        const Ia2Move *move = ia2_play_move(witness->play, i);
        Role *role = g_hash_table_lookup(roles, move->port);
        if (move->port == cast->opening.question->port)
            cast->opening.answer = move;
        else if (role || move->port->argument > 0)
            note_move(cast, role, move, pending);
    }
    cast->opening.calls_by_then = cast->call_count;
    return cast;
}

void ia2_cast_free(Cast *cast)
{
    for (size_t i = 0; i < cast->role_count; i++)
        g_ptr_array_unref(cast->roles[i].calls);
    g_free(cast->roles);
    g_free(cast);
}
