// Checking a given play against a model, by running it.
#include "ia2/model/run.h"

// Player's next visible move.
static Ia2RunResult answer(Ia2Run *run, const Ia2Deadline *deadline, Ia2Move *move, GPtrArray *path,
                           Ia2Diag **error)
{
    Ia2RunResult result;
    do {
        if (!ia2_deadline_check(deadline, error))
            return IA2_RUN_STOPPED;
        result = ia2_run_player(run, deadline, move, path, error);
    } while (result == IA2_RUN_MOVED && move->hidden);
    return result;
}

bool ia2_replay(const Ia2Automaton *automaton, const Ia2Play *play, const Ia2Deadline *deadline,
                Ia2Replay *replay, GPtrArray *path, Ia2Diag **error)
{
    g_autoptr(Ia2Run) run = ia2_run_new(automaton, play->lengths);
    *replay = (Ia2Replay){.state = IA2_START_STATE, .instead = IA2_RUN_STUCK};
    for (; replay->accepted < play->moves->len; replay->accepted++) {
        const Ia2Move *wanted = ia2_play_move(play, replay->accepted);
        if (automaton->states[replay->state].opponent) {
            const Ia2Transition *taken = ia2_run_opponent(run, wanted);
            if (!taken)
                return true;
            if (path)
                g_ptr_array_add(path, (gpointer)taken);
        } else {
            const guint accepted_steps = path ? path->len : 0;
            Ia2Move move = {0};
            const Ia2RunResult result = answer(run, deadline, &move, path, error);
            if (result != IA2_RUN_MOVED || !ia2_move_equal(&move, wanted)) {
                replay->instead = result;
                replay->move = move;
                if (path)
                    g_ptr_array_set_size(path, (gint)accepted_steps);
                return result != IA2_RUN_STOPPED;
            }
        }
        replay->state = ia2_run_state(run);
    }
    replay->complete = automaton->states[replay->state].final;
    return true;
}
