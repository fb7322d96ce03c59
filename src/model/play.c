#include "ia2/model/play.h"

Ia2Play *ia2_play_new(Ia2Pool *pool)
{
    Ia2Play *play = g_new(Ia2Play, 1);
    *play = (Ia2Play){ia2_pool_ref(pool), g_array_new(false, false, sizeof(Ia2Move)),
                      g_array_new(false, false, sizeof(Ia2Binding))};
    return play;
}

Ia2Play *ia2_play_copy(const Ia2Play *play)
{
    Ia2Play *copy = ia2_play_new(play->pool);
    g_array_append_vals(copy->moves, play->moves->data, play->moves->len);
    g_array_append_vals(copy->lengths, play->lengths->data, play->lengths->len);
    return copy;
}

void ia2_play_free(Ia2Play *play)
{
    if (!play)
        return;
    g_array_unref(play->moves);
    g_array_unref(play->lengths);
    ia2_pool_unref(play->pool);
    g_free(play);
}

// At second order the pointers can be recovered: Player's questions hang from the opening move,
// and every other move from the last question still open.
ptrdiff_t *ia2_justifiers(const Ia2Move *moves, size_t count)
{
    ptrdiff_t *justifiers = g_new(ptrdiff_t, count + 1);
    g_autofree ptrdiff_t *open = g_new(ptrdiff_t, count + 1);
    size_t depth = 0;
    for (size_t i = 0; i < count; i++) {
        justifiers[i] = -1;
        if (!ia2_move_is_visible(&moves[i]))
            continue;
        const bool question = ia2_is_question(moves[i].kind);
        if (depth > 0)
            justifiers[i] = open[question && !ia2_move_by_opponent(&moves[i]) ? 0 : depth - 1];
        if (question)
            open[depth++] = (ptrdiff_t)i;
        else if (depth > 0)
            depth--;
    }
    return justifiers;
}

const Ia2Expr *ia2_lookup_binding(const Ia2Expr *symbol, void *bindings)
{
    const GArray *array = bindings;
    for (guint i = 0; i < array->len; i++)
        if (g_array_index(array, Ia2Binding, i).symbol == symbol)
            return g_array_index(array, Ia2Binding, i).value;
    return NULL;
}

size_t ia2_abort_position(const Ia2Play *play)
{
    size_t position = 0;
    while (position < play->moves->len && !ia2_move_aborts(ia2_play_move(play, position)))
        position++;
    return position;
}
