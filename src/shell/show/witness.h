// A witness as the paper's Examples 2 and 3 give it.
#pragma once

#include "shell/command.h"

// The symbolic play, its condition, the assignment and the concrete play, as text and as JSON. Of a
// long play only the last.
void show_witness(Reply *reply, const Ia2Witness *witness, const Ia2Deadline *deadline);

// Starts a line of that account with its heading, and returns the column at which it goes on.
size_t show_heading(Reply *reply, const char *heading);
