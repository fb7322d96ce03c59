#include "shell/command.h"

static const Command COMMANDS[] = {
    {0},
};

const CommandGroup MODEL_COMMANDS = {.title = "Models", .commands = COMMANDS};
