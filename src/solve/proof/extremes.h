// How far each linear form can reach when a loop is entered. A form that no round of the loop
// increases has that bound for good, and widening would otherwise leap over it.
#pragma once

#include "solve/proof/checker.h"
#include "solve/proof/vocabulary.h"

// Adds the extremes to the landmarks of the block's templates, as far as the checker has time.
void ia2_mark_extremes(Ia2Checker *checker, const Ia2Claims *known, size_t block,
                       Ia2Vocabulary *vocabulary);
