// A play as a script that replays it.
#pragma once

#include "shell/session.h"

// The entries that follow a saved workspace to take up the play in progress; NULL if there is none.
// If it is to stand `alone`, the script brings its own term and settings, and a play that has just
// ended counts too. The caller frees it.
char *play_script(Session *session, bool alone);
