#include "ia2/query/pattern.h"

#include "query/verify/finding.h"
#include "query/verify/template.h"

static bool confirm(Ia2Finding *finding, const Ia2Inquiry *inquiry, const Ia2Template *template,
                    GArray *names, Ia2Diag **error)
{
    Ia2Diag *cause = NULL;
    Ia2Witness *witness = ia2_finding_claim(finding, inquiry, IA2_WITNESS_PATTERN, &cause);
    Ia2Replay replay;
    if (!witness ||
        !ia2_replay(witness->subject.model, witness->play, inquiry->deadline, &replay, NULL,
                    &cause) ||
        !replay.complete ||
        !ia2_template_fits(template, witness->play, inquiry->deadline, names, &cause))
        return ia2_finding_retract(finding, cause, error);
    witness->complete = true;
    return true;
}

Ia2Finding *ia2_find_pattern(const Ia2Inquiry *inquiry, const Ia2WrittenPattern *written,
                             GArray *names, Ia2Diag **error)
{
    g_autoptr(Ia2Pool) pool = ia2_pool_new();
    g_autoptr(Ia2Automaton) model = ia2_model(pool, inquiry->judgement, inquiry->settings,
                                              IA2_FORM_LOOPS, inquiry->deadline, error);
    g_autoptr(Ia2Template) template =
        model ? ia2_template_new(pool, model->arena, written, error) : NULL;
    bool *targets = NULL;
    Ia2Automaton *product =
        template ? ia2_template_product(template, model, inquiry->deadline, &targets, error) : NULL;
    if (!product)
        return NULL;
    g_autoptr(Ia2Finding) finding = ia2_finding_new(inquiry, product, targets, error);
    if (finding && finding->reach->verdict == IA2_REACHABLE &&
        !confirm(finding, inquiry, template, names, error))
        return NULL;
    return g_steal_pointer(&finding);
}
