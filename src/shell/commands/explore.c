#include "shell/command.h"

static const Command COMMANDS[] = {
    {0},
};

const CommandGroup EXPLORE_COMMANDS = {.title = "Plays", .commands = COMMANDS};
