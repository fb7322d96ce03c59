#include "query/verify/finding.h"

Ia2Finding *ia2_finding_new(const Ia2Inquiry *inquiry, Ia2Automaton *automaton, bool *targets,
                            Ia2Diag **error)
{
    g_autoptr(Ia2Finding) finding = g_new0(Ia2Finding, 1);
    finding->automaton = automaton;
    finding->targets = targets;
    const Ia2Problem problem = {automaton, targets};
    finding->reach = ia2_reach(inquiry->solver, &problem, inquiry->deadline, error);
    return finding->reach ? g_steal_pointer(&finding) : NULL;
}

void ia2_finding_free(Ia2Finding *finding)
{
    if (!finding)
        return;
    ia2_witness_free(finding->witness);
    ia2_reach_free(finding->reach);
    g_free(finding->targets);
    ia2_automaton_unref(finding->automaton);
    g_free(finding);
}

Ia2Witness *ia2_finding_claim(Ia2Finding *finding, const Ia2Inquiry *inquiry, Ia2WitnessKind kind,
                              Ia2Diag **error)
{
    ia2_deadline_report(inquiry->deadline, "replaying the play on the model");
    Ia2Automaton *model = ia2_model(finding->automaton->pool, inquiry->judgement, inquiry->settings,
                                    IA2_FORM_DRAWN, inquiry->deadline, error);
    if (!model)
        return NULL;
    finding->witness = g_new(Ia2Witness, 1);
    *finding->witness = (Ia2Witness){
        .kind = kind,
        .settings = inquiry->settings,
        .arena = model->arena,
        .subject = {ia2_judgement_ref(inquiry->judgement), model},
        .play = g_steal_pointer(&finding->reach->play),
        .shortest = finding->reach->shortest,
    };
    return finding->witness;
}

bool ia2_finding_retract(Ia2Finding *finding, Ia2Diag *cause, Ia2Diag **error)
{
    g_autoptr(Ia2Diag) owned = cause;
    if (cause && cause->kind == IA2_DIAG_INTERRUPTED) {
        if (error && !*error)
            *error = g_steal_pointer(&owned);
        return false;
    }
    g_clear_pointer(&finding->witness, ia2_witness_free);
    ia2_reach_free(finding->reach);
    finding->reach = g_new(Ia2Reach, 1);
    *finding->reach = (Ia2Reach){
        .verdict = IA2_REACH_UNKNOWN,
        .reason = g_strdup_printf("the search found a play, but replaying it failed: %s",
                                  cause ? cause->message : "this is a fault in ia2"),
    };
    return true;
}

bool ia2_run_through(Ia2Run *run, const Ia2Play *play, const Ia2Deadline *deadline, Ia2Diag **error)
{
    for (guint i = 0; i < play->moves->len; i++) {
        const Ia2Move *wanted = ia2_play_move(play, i);
        if (ia2_move_by_opponent(wanted)) {
            if (!ia2_run_opponent(run, wanted))
                return false;
            continue;
        }
        Ia2Move move;
        if (!ia2_deadline_check(deadline, error) ||
            ia2_run_player(run, deadline, &move, NULL, error) != IA2_RUN_MOVED ||
            !ia2_move_equal(&move, wanted))
            return false;
    }
    return true;
}
