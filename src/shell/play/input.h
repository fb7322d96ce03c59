// What a line typed during a play means.
#pragma once

#include "shell/play/game.h"

// Reads a letter, a letter and a value, a move, or nothing, as an item of the present menu with its
// value filled in. An illegal move gives an error that names the rule.
bool input_read(const Game *game, Args *args, MenuItem *item, Ia2Diag **error);
