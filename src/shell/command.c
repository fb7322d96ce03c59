#include "shell/command.h"

const CommandGroup *const *command_groups(void)
{
    static const CommandGroup *const GROUPS[] = {
        &DEFINITION_COMMANDS, &MODEL_COMMANDS,    &EXPLORE_COMMANDS,     &VERIFY_COMMANDS,
        &EQUIVALENCE_COMMANDS, &SMT_COMMANDS,     &OPERATIONAL_COMMANDS, &DRAW_COMMANDS,
        &VIEW_COMMANDS,       &WORKSPACE_COMMANDS, &TUTORIAL_COMMANDS,   &HELP_COMMANDS,
        NULL,
    };
    return GROUPS;
}

const Command *command_find(const char *name)
{
    EACH_COMMAND(command) {
        if (g_str_equal(command->name, name))
            return command;
    }
    return NULL;
}
