#include "ia2/model/run.h"

#include "ia2/model/pace.h"

enum {
    SHOWN_STEPS = 24, // of a silent stretch that go into a path
    POLL_STEPS = 64,  // between looks at the clock; a step on huge numbers takes milliseconds
};

struct Ia2Run {
    const Ia2Automaton *automaton;
    Ia2StateId state;
    Ia2Store *store;
};

Ia2Run *ia2_run_new(const Ia2Automaton *automaton, const GArray *lengths)
{
    Ia2Run *run = g_new(Ia2Run, 1);
    *run = (Ia2Run){automaton, IA2_START_STATE, ia2_store_new(automaton->pool)};
    for (size_t i = 0; lengths && i < lengths->len; i++) {
        const Ia2Binding *length = &g_array_index(lengths, Ia2Binding, i);
        ia2_run_assign(run, length->symbol, length->value);
    }
    return run;
}

Ia2Run *ia2_run_copy(const Ia2Run *run)
{
    Ia2Run *copy = g_new(Ia2Run, 1);
    *copy = (Ia2Run){run->automaton, run->state, ia2_store_copy(run->store)};
    return copy;
}

void ia2_run_free(Ia2Run *run)
{
    if (!run)
        return;
    ia2_store_free(run->store);
    g_free(run);
}

Ia2StateId ia2_run_state(const Ia2Run *run)
{
    return run->state;
}

const Ia2Expr *ia2_run_value(Ia2Run *run, const Ia2Expr *expr)
{
    return expr ? ia2_store_value(run->store, expr) : NULL;
}

size_t ia2_run_extent(Ia2Run *run, const Ia2Expr *symbol)
{
    return ia2_store_extent(run->store, symbol);
}

void ia2_run_jump(Ia2Run *run, Ia2StateId state)
{
    run->state = state;
}

void ia2_run_assign(Ia2Run *run, const Ia2Expr *symbol, const Ia2Expr *value)
{
    ia2_store_update(run->store, &(Ia2Update){symbol, value}, 1);
}

static void take(Ia2Run *run, const Ia2Transition *t)
{
    ia2_store_update(run->store, t->updates, t->update_count);
    run->state = t->to;
}

// Whether a part of a move will be `wanted` once the transition's updates are made.
static bool will_be(Ia2Run *run, const Ia2Transition *t, const Ia2Expr *part, const Ia2Expr *wanted)
{
    part = ia2_substitute(run->automaton->pool, part, ia2_lookup_update, (void *)t);
    return ia2_run_value(run, part) == wanted;
}

const Ia2Transition *ia2_run_opponent(Ia2Run *run, const Ia2Move *move)
{
    IA2_EACH_TRANSITION (t, run->automaton, run->state) {
        if (t->move.kind != move->kind || t->move.port != move->port ||
            !ia2_move_by_opponent(&t->move) || !ia2_store_holds(run->store, t->guard) ||
            !will_be(run, t, t->move.index, move->index))
            continue;
        if (t->move.binds ? !move->value || move->value->sort != t->move.value->sort
                          : !will_be(run, t, t->move.value, move->value))
            continue;
        take(run, t);
        if (t->move.binds)
            ia2_run_assign(run, t->move.value, move->value);
        return t;
    }
    return NULL;
}

static const Ia2Transition *enabled(Ia2Run *run)
{
    IA2_EACH_TRANSITION (t, run->automaton, run->state) {
        if (!ia2_move_by_opponent(&t->move) && ia2_store_holds(run->store, t->guard))
            return t;
    }
    return NULL;
}

// What is watched during a silent stretch, to see that it repeats or to hurry it.
typedef struct {
    uint64_t steps;
    // Brent's method: the run as it was after the last power of two.
    Ia2Run *landmark;
    Ia2Pacer *pacer;
    const Ia2Transition *stride; // what it offers as the next step
} Watch;

// Notes the silent step just taken. True if the steps will never end.
static bool is_endless(Ia2Run *run, Watch *watch, const Ia2Transition *t)
{
    if (++watch->steps <= SHOWN_STEPS)
        return false;
    if (watch->landmark && watch->landmark->state == run->state &&
        ia2_store_equal(run->store, watch->landmark->store))
        return true;
    if ((watch->steps & (watch->steps - 1)) == 0) {
        ia2_run_free(watch->landmark);
        watch->landmark = ia2_run_copy(run);
    }
    if (!watch->pacer)
        watch->pacer = ia2_pacer_new(run->automaton->pool);
    bool endless = false;
    watch->stride = ia2_pacer_step(watch->pacer, run->store, t, &endless);
    return endless;
}

static Ia2RunResult follow(Ia2Run *run, Watch *watch, const Ia2Deadline *deadline, Ia2Move *move,
                           GPtrArray *path, Ia2Diag **error)
{
    for (;;) {
        const Ia2Transition *t = watch->stride ? watch->stride : enabled(run);
        if (!t)
            return IA2_RUN_STUCK;
        take(run, t);
        const bool silent = t->move.kind == IA2_MOVE_SILENT;
        if (path && (!silent || watch->steps <= SHOWN_STEPS))
            g_ptr_array_add(path, silent && watch->steps == SHOWN_STEPS ? NULL : (gpointer)t);
        if (!silent) {
            *move = t->move;
            move->index = ia2_run_value(run, t->move.index);
            move->value = ia2_run_value(run, t->move.value);
            return IA2_RUN_MOVED;
        }
        if (is_endless(run, watch, t))
            return IA2_RUN_LOOPS;
        if (!ia2_store_check(run->store, error) ||
            (watch->steps % POLL_STEPS == 0 && !ia2_deadline_check(deadline, error)))
            return IA2_RUN_STOPPED;
    }
}

Ia2RunResult ia2_run_player(Ia2Run *run, const Ia2Deadline *deadline, Ia2Move *move,
                            GPtrArray *path, Ia2Diag **error)
{
    Watch watch = {0};
    const Ia2RunResult result = follow(run, &watch, deadline, move, path, error);
    ia2_run_free(watch.landmark);
    ia2_pacer_free(watch.pacer);
    return ia2_store_check(run->store, error) ? result : IA2_RUN_STOPPED;
}
