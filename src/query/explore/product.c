#include "query/explore/product.h"

#include "ia2/base/limits.h"
#include "query/explore/goal.h"

// The states that stand for the model's after some number of the play's moves.
typedef struct {
    GHashTable *copies; // from a state of the model to that of the product
    GArray *originals;  // of Ia2StateId, in the order in which they were met
} Layer;

static Layer layer_new(void)
{
    return (Layer){g_hash_table_new(NULL, NULL), g_array_new(false, false, sizeof(Ia2StateId))};
}

static void layer_clear(Layer *layer)
{
    g_hash_table_unref(layer->copies);
    g_array_unref(layer->originals);
}

static Ia2StateId copy_of(Ia2Automaton *product, const Ia2Automaton *model, Layer *layer,
                          Ia2StateId state)
{
    Ia2StateId copy = GPOINTER_TO_UINT(g_hash_table_lookup(layer->copies, GUINT_TO_POINTER(state)));
    if (copy == IA2_START_STATE) {
        copy = ia2_automaton_add_state(product, model->states[state]);
        g_hash_table_insert(layer->copies, GUINT_TO_POINTER(state), GUINT_TO_POINTER(copy));
        g_array_append_val(layer->originals, state);
    }
    return copy;
}

static void require(Ia2Pool *pool, Ia2Transition *t, const Ia2Expr *part, const Ia2Expr *value)
{
    if (part) {
        const Ia2Expr *played = ia2_substitute(pool, part, ia2_lookup_update, t);
        t->guard = ia2_and(pool, t->guard, ia2_binary(pool, IA2_EXPR_EQ, played, value));
    }
}

// Makes `t` play exactly `move`.
static void pin(Ia2Pool *pool, Ia2Transition *t, const Ia2Move *move)
{
    require(pool, t, t->move.index, move->index);
    if (t->move.binds) {
        const Ia2Update input = {t->move.value, move->value};
        const Ia2Transition bind = {.guard = ia2_truth(pool, true),
                                    .updates = ia2_updates(pool, &input, 1),
                                    .update_count = 1,
                                    .from = t->to,
                                    .to = t->to};
        t->move = (Ia2Move){0};
        *t = ia2_transition_then(pool, t, &bind);
    } else {
        require(pool, t, t->move.value, move->value);
    }
    t->move = *move;
}

// Adds the silent transitions within `layer`, and those that play `move`, which lead to `next` or,
// if that is NULL, to the goal.
static void add_layer(Ia2Automaton *product, const Ia2Automaton *model, Layer *layer,
                      const Ia2Move *move, Layer *next)
{
    for (guint i = 0; i < layer->originals->len; i++) {
        const Ia2StateId state = g_array_index(layer->originals, Ia2StateId, i);
        IA2_EACH_TRANSITION (t, model, state) {
            Ia2Transition copy = *t;
            if (!ia2_move_is_visible(&t->move)) {
                copy.to = copy_of(product, model, layer, t->to);
            } else if (t->move.kind == move->kind && t->move.port == move->port) {
                pin(model->pool, &copy, move);
                copy.to = next ? copy_of(product, model, next, t->to) : IA2_GOAL_STATE;
            } else {
                continue;
            }
            copy.from = copy_of(product, model, layer, state);
            ia2_automaton_add(product, copy);
        }
    }
}

Ia2Automaton *ia2_play_product(const Ia2Automaton *model, const Ia2Play *play, size_t count)
{
    g_autoptr(Ia2Automaton) product = ia2_goal_automaton(model, play->lengths);
    Layer layer = layer_new();
    const Ia2StateId start = copy_of(product, model, &layer, IA2_START_STATE);
    ia2_automaton_add(product, (Ia2Transition){.from = IA2_FIRST_STATE, .to = start});
    for (size_t i = 0; i < count && product->state_count <= IA2_MAX_STATES; i++) {
        Layer next = layer_new();
        add_layer(product, model, &layer, ia2_play_move(play, i), i + 1 < count ? &next : NULL);
        layer_clear(&layer);
        layer = next;
    }
    layer_clear(&layer);
    return product->state_count <= IA2_MAX_STATES ? g_steal_pointer(&product) : NULL;
}
