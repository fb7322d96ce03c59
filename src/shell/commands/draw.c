#include "shell/command.h"

static const Command COMMANDS[] = {
    {0},
};

const CommandGroup DRAW_COMMANDS = {.title = "Pictures", .commands = COMMANDS};
