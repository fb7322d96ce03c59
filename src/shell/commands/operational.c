#include "shell/command.h"

static const Command COMMANDS[] = {
    {0},
};

const CommandGroup OPERATIONAL_COMMANDS = {.title = "Running programs", .commands = COMMANDS};
