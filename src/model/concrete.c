// A concrete state is a symbolic one with the values of its live registers. They are explored
// breadth first, cut down to those from which a play can be completed, and merged.
#include "ia2/model/concrete.h"

#include "ia2/base/limits.h"
#include "ia2/model/incoming.h"
#include "ia2/model/liveness.h"
#include "ia2/model/run.h"
#include "model/simplify/simplify.h"
#include "model/size.h"

#include <string.h>

enum { MAX_TRANSITIONS = 4 * IA2_MAX_STATES, MAX_VALUES = 32 * IA2_MAX_STATES, POLL_WORK = 64 };

typedef struct {
    Ia2StateId state, number;
    size_t count;
    const Ia2Expr *values[]; // of the live registers
} Configuration;

typedef struct {
    const Ia2Automaton *model;
    const Ia2Liveness *liveness;
    Ia2Run *run;
    mpz_srcptr low, high;
    Ia2Automaton *result;
    GPtrArray *configurations; // by number
    GHashTable *known;
    size_t value_count;
    const Ia2Deadline *deadline;
    Ia2Diag **error;
} Exploration;

static guint hash_configuration(gconstpointer key)
{
    const Configuration *c = key;
    guint hash = c->state;
    for (size_t i = 0; i < c->count; i++)
        hash = hash * 0x9E3779B1U + c->values[i]->id;
    return hash;
}

static gboolean equal_configurations(gconstpointer left, gconstpointer right)
{
    const Configuration *a = left, *b = right;
    return a->state == b->state &&
           memcmp(a->values, b->values, a->count * sizeof a->values[0]) == 0;
}

// The number of the configuration in which the run stands.
static Ia2StateId locate(Exploration *e)
{
    const Ia2StateId state = ia2_run_state(e->run);
    size_t count;
    const Ia2Expr *const *live = ia2_live_registers(e->liveness, state, &count);
    g_autofree Configuration *c = g_malloc(sizeof *c + count * sizeof c->values[0]);
    *c = (Configuration){state, e->result->state_count, count};
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        c->values[i] = ia2_run_value(e->run, live[i]);
        size += c->values[i]->size +
                (c->values[i]->kind == IA2_EXPR_NUMBER ? mpz_size(c->values[i]->number) : 0);
    }
    const Configuration *known = g_hash_table_lookup(e->known, c);
    if (known)
        return known->number;
    e->value_count += size;
    g_hash_table_add(e->known, c);
    g_ptr_array_add(e->configurations, g_steal_pointer(&c));
    return ia2_automaton_add_state(e->result, (Ia2State){.final = e->model->states[state].final});
}

static void restore(Exploration *e, const Configuration *c)
{
    size_t count;
    const Ia2Expr *const *live = ia2_live_registers(e->liveness, c->state, &count);
    ia2_run_jump(e->run, c->state);
    for (size_t i = 0; i < count; i++)
        ia2_run_assign(e->run, live[i], c->values[i]);
}

// Whether the result stays within the limits, with `coming` more transitions.
static bool has_room(const Exploration *e, double coming)
{
    if (e->result->state_count > IA2_MAX_STATES)
        ia2_fail_states(e->error);
    else if (e->result->transition_count + coming > MAX_TRANSITIONS)
        ia2_fail(e->error, "the model is too large: it passes the limit of 4,000,000 transitions");
    else if (e->value_count > MAX_VALUES)
        ia2_fail(e->error,
                 "the model is too large: its states pass the limit of 32,000,000 stored values");
    else
        return true;
    return ia2_hint(e->error, "try a smaller range; a local variable that can grow for ever makes "
                              "the standard model infinite");
}

// Records the move that has just led the run out of `from`.
static bool record(Exploration *e, const Configuration *from, Ia2Move move)
{
    ia2_automaton_add(e->result,
                      (Ia2Transition){.from = from->number, .to = locate(e), .move = move});
    return has_room(e, 0) && (e->result->transition_count % POLL_WORK != 0 ||
                              ia2_deadline_check(e->deadline, e->error));
}

static bool try_opponent(Exploration *e, const Configuration *from, const Ia2Transition *t,
                         const Ia2Expr *value)
{
    restore(e, from);
    const Ia2Expr *index =
        ia2_substitute(e->model->pool, t->move.index, ia2_lookup_update, (void *)t);
    const Ia2Move move = {.kind = t->move.kind,
                          .port = t->move.port,
                          .index = ia2_run_value(e->run, index),
                          .value = value};
    return !ia2_run_opponent(e->run, &move) || record(e, from, move);
}

static bool try_all_values(Exploration *e, const Configuration *from, const Ia2Transition *t)
{
    Ia2Pool *pool = e->model->pool;
    if (!t->move.binds)
        return try_opponent(e, from, t, NULL);
    if (t->move.value->sort == IA2_SORT_BOOL)
        return try_opponent(e, from, t, ia2_truth(pool, true)) &&
               try_opponent(e, from, t, ia2_truth(pool, false));
    mpz_t value;
    mpz_init(value);
    mpz_sub(value, e->high, e->low);
    bool going = has_room(e, mpz_get_d(value));
    for (mpz_set(value, e->low); going && mpz_cmp(value, e->high) <= 0; mpz_add_ui(value, value, 1))
        going = try_opponent(e, from, t, ia2_number(pool, value));
    mpz_clear(value);
    return going;
}

static bool expand(Exploration *e, const Configuration *from)
{
    if (e->model->states[from->state].opponent) {
        IA2_EACH_TRANSITION (t, e->model, from->state) {
            if (!try_all_values(e, from, t))
                return false;
        }
        return true;
    }
    restore(e, from);
    Ia2Move move;
    const Ia2RunResult result = ia2_run_player(e->run, e->deadline, &move, NULL, e->error);
    return result == IA2_RUN_MOVED ? record(e, from, move) : result != IA2_RUN_STOPPED;
}

static void drop_dead_ends(Ia2Automaton *automaton)
{
    g_autofree bool *useful = ia2_can_finish(automaton);
    for (size_t i = 0; i < automaton->transition_count; i++)
        if (!useful[automaton->transitions[i].to])
            automaton->transitions[i].guard = ia2_truth(automaton->pool, false);
    ia2_automaton_seal(automaton);
}

static bool has_all_lengths(const Ia2Arena *arena, const GArray *lengths, Ia2Diag **error)
{
    for (size_t i = 0; i < arena->length_count; i++) {
        if (!lengths || !ia2_lookup_binding(arena->lengths[i], (void *)lengths)) {
            const char *name = arena->lengths[i]->symbol.name;
            ia2_fail(error, "the standard model needs a number for the length %s", name);
            return ia2_hint(error, "add `with %s = 3`", name);
        }
    }
    return true;
}

Ia2Automaton *ia2_concretise(const Ia2Automaton *model, mpz_srcptr low, mpz_srcptr high,
                             const GArray *lengths, const Ia2Deadline *deadline, Ia2Diag **error)
{
    if (!has_all_lengths(model->arena, lengths, error))
        return NULL;
    g_autoptr(Ia2Liveness) liveness = ia2_liveness_new(model);
    g_autoptr(Ia2Run) run = ia2_run_new(model, lengths);
    g_autoptr(Ia2Automaton) result = ia2_automaton_new(model->pool, model->arena);
    g_autoptr(GPtrArray) configurations = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) known = g_hash_table_new(hash_configuration, equal_configurations);
    Exploration e = {model,          liveness, run, low,      high, result,
                     configurations, known,    0,   deadline, error};

    for (size_t next = locate(&e); next < configurations->len; next++)
        if (!expand(&e, configurations->pdata[next]))
            return NULL;
    drop_dead_ends(result);
    return ia2_merged(result, false, deadline, error);
}
