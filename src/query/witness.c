#include "ia2/query/witness.h"

void ia2_witness_free(Ia2Witness *witness)
{
    if (!witness)
        return;
    const Ia2Subject subjects[] = {witness->subject, witness->other};
    for (size_t i = 0; i < G_N_ELEMENTS(subjects); i++) {
        if (subjects[i].judgement)
            ia2_judgement_unref(subjects[i].judgement);
        ia2_automaton_unref(subjects[i].model);
    }
    ia2_play_free(witness->play);
    g_free(witness);
}
