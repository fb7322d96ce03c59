#include "shell/command.h"
#include "shell/session_internal.h"
static bool run_quit(Session *session, Args *args, Reply *reply, Ia2Diag **error)
{
    (void)reply;
    session->quit = args_end(args, error);
    return session->quit;
}
static const Command COMMANDS[] = {
    {.name = "quit", .usage = "", .summary = "leave the shell; so does Ctrl-D", .example = ":quit", .run = run_quit},
    {0},
};
const CommandGroup HELP_COMMANDS = {.title = "The shell", .commands = COMMANDS};
