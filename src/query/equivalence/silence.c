#include "query/equivalence/silence.h"

// From the start, which nothing enters, straight to where the run is, with its values.
static Ia2Transition resumption(const Ia2Side *side, Ia2Run *run)
{
    Ia2Pool *pool = side->whole->pool;
    const Ia2Arena *arena = side->whole->arena;
    Ia2Transition t = {.to = ia2_run_state(run), .guard = ia2_truth(pool, true)};
    for (size_t i = 0; i < arena->length_count; i++) {
        const Ia2Expr *length = arena->lengths[i];
        t.guard = ia2_and(pool, t.guard,
                          ia2_binary(pool, IA2_EXPR_EQ, length, ia2_run_value(run, length)));
    }
    size_t count = 0;
    const Ia2Expr *const *live = ia2_live_registers(side->liveness, t.to, &count);
    g_autofree Ia2Update *updates = g_new(Ia2Update, count);
    for (size_t i = 0; i < count; i++)
        updates[i] = (Ia2Update){live[i], ia2_run_value(run, live[i])};
    t.updates = ia2_updates(pool, updates, count);
    t.update_count = (uint32_t)count;
    return t;
}

Ia2Reach *ia2_reach_beyond_silence(Ia2Solver *solver, const Ia2Side *side, Ia2Run *run,
                                   const Ia2Deadline *deadline, Ia2Diag **error)
{
    const Ia2Automaton *whole = side->whole;
    g_autoptr(Ia2Automaton) rest = ia2_automaton_with_states_of(whole);
    g_autofree bool *targets = g_new(bool, whole->state_count);
    for (Ia2StateId state = 0; state < whole->state_count; state++) {
        const bool silent = ia2_side_is_silent(side, state);
        targets[state] = !silent && state != IA2_START_STATE;
        IA2_EACH_TRANSITION (t, whole, state)
            if (silent)
                ia2_automaton_add(rest, *t);
    }
    ia2_automaton_add(rest, resumption(side, run));
    ia2_automaton_seal(rest);
    return ia2_reach(solver, &(Ia2Problem){rest, targets}, deadline, error);
}
