#include "query/equivalence/side.h"

#include "ia2/model/guard.h"
#include "ia2/model/incoming.h"

// Joining guards compares every two, so it is tried only for so many.
enum { MOST_JOINED = 64 };

typedef struct {
    const Ia2Automaton *model;
    Ia2Automaton *side;
    Ia2StateId stuck;
    bool *finishes; // for each state of the model: the final state lies ahead
    Ia2Guards *guards;
} Preparation;

// As an ε-transition with the guard and the updates, then the bare move.
static void add_split(const Preparation *p, Ia2Transition t)
{
    const Ia2StateId ready = ia2_automaton_add_state(p->side, (Ia2State){0});
    ia2_automaton_add(p->side, (Ia2Transition){.from = ready, .to = t.to, .move = t.move});
    t.to = ready;
    t.move = (Ia2Move){0};
    ia2_automaton_add(p->side, t);
}

static void prepare_player_state(const Preparation *p, Ia2StateId state)
{
    g_autoptr(GPtrArray) cases = g_ptr_array_new();
    const bool only_one = p->model->first[state + 1] - p->model->first[state] == 1;
    IA2_EACH_TRANSITION (t, p->model, state) {
        if (!p->finishes[t->to])
            continue;
        g_ptr_array_add(cases, (gpointer)t->guard);
        const bool bare = only_one && ia2_is_true(t->guard) && t->update_count == 0;
        if (ia2_move_is_visible(&t->move) && !bare)
            add_split(p, *t);
        else
            ia2_automaton_add(p->side, *t);
    }
    ia2_automaton_add(p->side,
                      (Ia2Transition){.from = state,
                                      .to = p->stuck,
                                      .guard = ia2_guard_none_of(p->guards, cases, MOST_JOINED)});
}

Ia2Side *ia2_side_new(const Ia2Automaton *model)
{
    g_autofree bool *finishes = ia2_can_finish(model);
    g_autoptr(Ia2Guards) guards = ia2_guards_new(model->pool);
    Ia2Automaton *whole = ia2_automaton_with_states_of(model);
    const Ia2StateId stuck = ia2_automaton_add_state(whole, (Ia2State){0});
    const Preparation p = {model, whole, stuck, finishes, guards};
    for (Ia2StateId state = 0; state < model->state_count; state++) {
        if (model->states[state].opponent || model->states[state].final) {
            IA2_EACH_TRANSITION (t, model, state) {
                Ia2Transition kept = *t;
                kept.to = finishes[t->to] ? t->to : stuck;
                ia2_automaton_add(whole, kept);
            }
        } else if (finishes[state]) {
            prepare_player_state(&p, state);
        }
    }
    ia2_automaton_seal(whole);

    Ia2Side *side = g_new(Ia2Side, 1);
    *side = (Ia2Side){whole, NULL, stuck, ia2_liveness_new(whole), ia2_loops_new(whole)};
    return side;
}

void ia2_side_free(Ia2Side *side)
{
    if (!side)
        return;
    ia2_automaton_unref(side->whole);
    g_clear_pointer(&side->cut, ia2_automaton_unref);
    ia2_liveness_free(side->liveness);
    ia2_loops_free(side->loops);
    g_free(side);
}

void ia2_side_cut(Ia2Side *side)
{
    Ia2Pool *pool = side->whole->pool;
    g_autoptr(Ia2Guards) guards = ia2_guards_new(pool);
    g_autoptr(Ia2Automaton) cut = ia2_automaton_with_states_of(side->whole);
    bool differs = false;
    for (Ia2StateId state = 0; state < cut->state_count; state++) {
        const Ia2Loop *loop = ia2_loop_at(side->loops, state);
        const Ia2Expr *diverges = loop ? loop->diverges : NULL;
        IA2_EACH_TRANSITION (t, side->whole, state) {
            Ia2Transition kept = *t;
            if (diverges)
                kept.guard =
                    ia2_guard_simplify(guards, ia2_and(pool, t->guard, ia2_not(pool, diverges)));
            ia2_automaton_add(cut, kept);
        }
        if (diverges)
            ia2_automaton_add(cut,
                              (Ia2Transition){.from = state, .to = side->stuck, .guard = diverges});
        differs |= diverges != NULL;
    }
    ia2_automaton_seal(cut);
    g_clear_pointer(&side->cut, ia2_automaton_unref);
    side->cut = differs ? g_steal_pointer(&cut) : NULL;
}

bool ia2_side_is_silent(const Ia2Side *side, Ia2StateId state)
{
    const Ia2Automaton *whole = side->whole;
    return whole->first[state] < whole->first[state + 1] &&
           !ia2_move_is_visible(&whole->transitions[whole->first[state]].move);
}
