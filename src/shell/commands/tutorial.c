#include "shell/command.h"

static const Command COMMANDS[] = {
    {0},
};

const CommandGroup TUTORIAL_COMMANDS = {.title = "The shell", .commands = COMMANDS};
