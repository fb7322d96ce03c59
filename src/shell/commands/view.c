#include "shell/command.h"

static const Command COMMANDS[] = {
    {0},
};

const CommandGroup VIEW_COMMANDS = {.title = "Pictures", .commands = COMMANDS};
