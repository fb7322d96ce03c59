// Ports and moves.
#include "ia2/model/arena.h"

#include <string.h>

// Opponent asks in the result and in arguments.
static bool opponent_asks(const Ia2Port *port)
{
    return port->owner[0] == '\0' || port->argument > 0;
}

bool ia2_port_is_abort(const Ia2Port *port)
{
    return strcmp(port->owner, "abort") == 0;
}

Ia2Sort ia2_port_sort(const Ia2Port *port)
{
    const bool boolean = ia2_holds_booleans(port->type);
    return boolean ? IA2_SORT_BOOL : IA2_SORT_INT;
}

size_t ia2_questions_of(Ia2TypeKind type, Ia2MoveKind kinds[static 2])
{
    if (ia2_is_variable_type(type)) {
        kinds[0] = IA2_MOVE_READ;
        kinds[1] = IA2_MOVE_WRITE;
        return 2;
    }
    kinds[0] = type == IA2_TYPE_COM ? IA2_MOVE_RUN : IA2_MOVE_Q;
    return 1;
}

bool ia2_move_equal(const Ia2Move *a, const Ia2Move *b)
{
    return a->kind == b->kind && a->binds == b->binds && a->hidden == b->hidden &&
           a->port == b->port && a->index == b->index && a->value == b->value;
}

bool ia2_move_is_visible(const Ia2Move *move)
{
    return move->kind != IA2_MOVE_SILENT && !move->hidden;
}

bool ia2_move_by_opponent(const Ia2Move *move)
{
    return ia2_move_is_visible(move) && ia2_is_question(move->kind) == opponent_asks(move->port);
}

bool ia2_move_aborts(const Ia2Move *move)
{
    return move->kind == IA2_MOVE_RUN && !move->hidden && ia2_port_is_abort(move->port);
}
