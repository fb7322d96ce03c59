#include "shell/command.h"

static const Command COMMANDS[] = {
    {0},
};

const CommandGroup EQUIVALENCE_COMMANDS = {.title = "Questions", .commands = COMMANDS};
