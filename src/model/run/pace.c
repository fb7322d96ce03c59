#include "ia2/model/pace.h"

#include "model/run/stride.h"

enum {
    FIRST_TRY = 32,        // steps before a stride is first looked for
    MAX_ROUND = 64,        // steps in a round
    MAX_ROUND_SIZE = 1000, // of its expressions
    AMPLE_COUNT = 100,     // so many rounds at once are worth having, whatever else might be
    STEPS_PER_NODE = 8,    // roughly what trying a round costs, for each node of its expressions
    MAX_KNOWN = 6,         // strides remembered at one state
    MAX_LIMBS = 64,        // in the numbers of a loop that is worth trying
};

struct Ia2Pacer {
    Ia2Pool *pool;
    GHashTable *known; // by state, a GPtrArray of the strides from it, the latest first
    const Ia2Transition *recent[MAX_ROUND]; // a ring
    uint64_t length;                        // of the present silent stretch
    uint64_t wait, pause;                   // steps to the next attempt, and between attempts
};

Ia2Pacer *ia2_pacer_new(Ia2Pool *pool)
{
    Ia2Pacer *pacer = g_new(Ia2Pacer, 1);
    *pacer = (Ia2Pacer){
        .pool = pool,
        .known = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref),
    };
    return pacer;
}

void ia2_pacer_free(Ia2Pacer *pacer)
{
    if (!pacer)
        return;
    g_hash_table_unref(pacer->known);
    g_free(pacer);
}

void ia2_pacer_break(Ia2Pacer *pacer)
{
    pacer->length = 0;
}

static const Ia2Transition *recall(const Ia2Pacer *pacer, Ia2Store *store, Ia2StateId state)
{
    const GPtrArray *strides = g_hash_table_lookup(pacer->known, GUINT_TO_POINTER(state));
    for (guint i = 0; strides && i < strides->len; i++) {
        const Ia2Transition *stride = strides->pdata[i];
        if (ia2_store_holds(store, stride->guard))
            return stride;
    }
    return NULL;
}

static const Ia2Transition *remember(Ia2Pacer *pacer, const Ia2Transition *stride)
{
    GPtrArray *strides = g_hash_table_lookup(pacer->known, GUINT_TO_POINTER(stride->from));
    if (!strides) {
        strides = g_ptr_array_new();
        g_hash_table_insert(pacer->known, GUINT_TO_POINTER(stride->from), strides);
    }
    Ia2Transition *kept = ia2_pool_alloc(pacer->pool, sizeof *kept);
    *kept = *stride;
    g_ptr_array_insert(strides, 0, kept);
    g_ptr_array_set_size(strides, (gint)MIN(strides->len, MAX_KNOWN));
    return kept;
}

static uint64_t size_of(const Ia2Transition *t)
{
    uint64_t size = t->guard->size;
    for (uint32_t i = 0; i < t->update_count; i++)
        size += t->updates[i].value->size;
    return size;
}

// Powers of huge numbers could pass the limit on digits, which the run itself might never do.
static bool has_modest_values(Ia2Store *store, const Ia2Transition *t)
{
    for (uint32_t i = 0; i < t->update_count; i++) {
        const Ia2Expr *target = t->updates[i].target;
        if (target->sort == IA2_SORT_INT && mpz_size(ia2_store_number(store, target)) > MAX_LIMBS)
            return false;
    }
    return true;
}

// Tries the loop just gone round, and also several turns of it, since branches may alternate and
// it may be the inside of another. Adds the sizes of the rounds tried to `*effort`.
static Ia2Stride best_stride(const Ia2Pacer *pacer, Ia2Store *store, Ia2StateId state,
                             uint64_t *effort)
{
    Ia2Stride best = {.kind = IA2_STRIDE_NONE};
    double best_steps = 0;
    Ia2Transition round = {.to = state, .guard = ia2_truth(pacer->pool, true)};
    for (uint64_t back = 1; back <= MIN(pacer->length, MAX_ROUND); back++) {
        const Ia2Transition *step = pacer->recent[(pacer->length - back) % MAX_ROUND];
        round = ia2_transition_then(pacer->pool, step, &round);
        if (size_of(&round) > MAX_ROUND_SIZE || !has_modest_values(store, step))
            break;
        if (round.from != state)
            continue;
        *effort += size_of(&round);
        const Ia2Stride stride = ia2_stride(pacer->pool, store, &round);
        if (stride.kind == IA2_STRIDE_NONE)
            continue;
        if (stride.kind == IA2_STRIDE_ENDLESS ||
            mpz_cmp_ui(ia2_store_number(store, stride.count), AMPLE_COUNT) >= 0)
            return stride;
        const double count = mpz_get_d(ia2_store_number(store, stride.count));
        if (count >= 2 && count * (double)back > 2 * best_steps) {
            best = stride;
            best_steps = count * (double)back;
        }
    }
    return best;
}

const Ia2Transition *ia2_pacer_step(Ia2Pacer *pacer, Ia2Store *store, const Ia2Transition *taken,
                                    bool *endless)
{
    pacer->recent[pacer->length++ % MAX_ROUND] = taken;
    if (pacer->length < FIRST_TRY)
        return NULL;
    if (pacer->wait > 0) {
        pacer->wait--;
        return recall(pacer, store, taken->to);
    }
    uint64_t effort = 0;
    const Ia2Stride stride = best_stride(pacer, store, taken->to, &effort);
    // Attempts cost far more than steps, and leave expressions in the pool.
    pacer->pause += stride.kind == IA2_STRIDE_NONE ? pacer->pause + STEPS_PER_NODE * effort + 1 : 1;
    pacer->wait = pacer->pause;
    *endless = stride.kind == IA2_STRIDE_ENDLESS;
    return stride.kind == IA2_STRIDE_FINITE ? remember(pacer, &stride.all)
                                            : recall(pacer, store, taken->to);
}
