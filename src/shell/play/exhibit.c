#include "shell/play/exhibit.h"

#include "ia2/syntax/print.h"

enum { LINE_WIDTH = 76, LARGEST_TERM = 400, ABRIDGED_WIDTH = 300 };

char *exhibit_judgement(const Ia2Judgement *judgement)
{
    const bool large = judgement->term->size > LARGEST_TERM;
    return ia2_judgement_text(judgement, (Ia2PrintStyle){.unicode = true,
                                                         .width = large ? 0 : LINE_WIDTH,
                                                         .abridge = large ? ABRIDGED_WIDTH : 0});
}
