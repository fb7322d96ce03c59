#include "shell/command.h"

static const Command COMMANDS[] = {
    {0},
};

const CommandGroup VERIFY_COMMANDS = {.title = "Questions", .commands = COMMANDS};
