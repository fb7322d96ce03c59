// `:edit`, which hands text to the user's editor and runs what comes back.
#pragma once

#include "shell/command.h"

bool run_edit(Session *session, Args *args, Reply *reply, Ia2Diag **error);
