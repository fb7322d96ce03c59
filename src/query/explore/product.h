// The runs of a model that spell a given play.
#pragma once

#include "ia2/model/automaton.h"
#include "ia2/model/play.h"

// An automaton as in goal.h, whose goal can be reached exactly when the model has the first `count`
// moves of `play`, under the lengths that `play` gives. NULL if it would have too many states.
Ia2Automaton *ia2_play_product(const Ia2Automaton *model, const Ia2Play *play, size_t count);
