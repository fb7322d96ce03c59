#include "ia2/model/build.h"

#include "model/construct/builder.h"
#include "model/simplify/simplify.h"

Ia2Automaton *ia2_model(Ia2Pool *pool, const Ia2Judgement *judgement, Ia2Settings settings,
                        Ia2Form form, const Ia2Deadline *deadline, Ia2Diag **error)
{
    g_auto(Builder) b;
    if (!ia2_builder_init(&b, pool, judgement, settings, deadline, error))
        return NULL;
    ia2_build_root(&b, judgement->term);
    ia2_hide_locals(&b);
    if (b.failed)
        return NULL;
    if (form != IA2_FORM_LOCALS)
        ia2_erase_hidden(b.graph);
    ia2_automaton_seal(b.graph);
    if (!ia2_remove_silence(&b.graph, form, deadline, error) ||
        !ia2_simplify(&b.graph, form, deadline, error))
        return NULL;
    return g_steal_pointer(&b.graph);
}
