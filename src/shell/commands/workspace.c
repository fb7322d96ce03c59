// Loading, saving, changing and emptying the workspace.
#include "shell/checkpoint.h"
#include "shell/commands/editor.h"
#include "shell/play/script.h"
#include "shell/script.h"

static bool forget(Session *session, const char *name, Ia2Diag **error)
{
    const HeldTerm *last = session->workspace.last_term;
    const bool was_last = last && last->definition == ia2_scope_find(session_scope(session), name);
    if (!ia2_scope_forget(session_scope(session), name, error))
        return false;
    if (was_last)
        session_set_last_term(session, NULL);
    return true;
}

// Otherwise a definition taken out of the file would live on, and hide the errors that this makes.
static void forget_loaded(Session *session)
{
    const GPtrArray *made = session->loaded.definitions;
    for (guint i = made->len; i-- > 0;) {
        const Ia2Definition *definition = made->pdata[i];
        if (ia2_scope_find(session_scope(session), definition->name.text) == definition)
            forget(session, definition->name.text, NULL);
    }
}

static bool load(Session *session, const char *path, bool again, Reply *reply, Ia2Diag **error)
{
    g_auto(Checkpoint) checkpoint = checkpoint_take(session);
    if (again)
        forget_loaded(session);
    reply_set_string(reply, "file", path);
    if (script_include_file(session, path, reply, error)) {
        reply_line(reply, "Loaded %s.", path);
        if (again)
            checkpoint_note_forgotten(&checkpoint, session, reply);
        return true;
    }
    checkpoint_restore(&checkpoint, session);
    if (!session->failure || session->silent)
        return false;
    g_clear_pointer(error, ia2_diag_free);
    return ia2_fail(error, "%s was not loaded; the workspace is as it was", path);
}

// A file that loads another means its neighbour, if it has one of that name.
static char *resolve(const Session *session, const Args *args, const char *path)
{
    if (session->open_files->len == 0 || g_path_is_absolute(path))
        return g_strdup(path);
    g_autofree char *folder = g_path_get_dirname(args_source(args)->name);
    g_autofree char *neighbour = g_build_filename(folder, path, NULL);
    const bool found = !g_str_equal(folder, ".") && g_file_test(neighbour, G_FILE_TEST_EXISTS);
    return g_strdup(found ? neighbour : path);
}

static bool run_load(Session *session, Args *args, Reply *reply, Ia2Diag **error)
{
    const Word *file = args_file(args, error);
    if (!file || !args_end(args, error))
        return false;
    g_autofree char *path = resolve(session, args, file->text);
    return load(session, path, false, reply, error);
}

static bool run_reload(Session *session, Args *args, Reply *reply, Ia2Diag **error)
{
    if (!args_end(args, error))
        return false;
    if (!session->loaded.path) {
        ia2_fail(error, "no file has been loaded yet");
        return ia2_hint(error, "load one with :load FILE");
    }
    g_autofree char *path = g_strdup(session->loaded.path);
    return load(session, path, true, reply, error);
}

static bool run_save(Session *session, Args *args, Reply *reply, Ia2Diag **error)
{
    if (args_left(args) > 1 && args_accept(args, "play"))
        return save_play(session, args, reply, error);
    const Word *file = args_file(args, error);
    if (!file || !args_end(args, error))
        return false;
    g_autofree char *workspace = session_script(session);
    g_autofree char *play = play_script(session);
    g_autofree char *script = g_strconcat(workspace, play, NULL);
    if (!file_write(file->text, script, strlen(script), error))
        return false;
    reply_set_string(reply, "file", file->text);
    reply_line(reply, "Saved the workspace%s in %s.", play ? " and the play in progress" : "",
               file->text);
    return true;
}

static bool run_forget(Session *session, Args *args, Reply *reply, Ia2Diag **error)
{
    const Word *name = args_word(args, "a name", error);
    if (!name || !args_end(args, error))
        return false;
    if (!forget(session, name->text, error)) {
        (*error)->placed = true;
        (*error)->span = name->span;
        return false;
    }
    reply_set_string(reply, "name", name->text);
    reply_line(reply, "Forgot %s.", name->text);
    return true;
}

static bool run_reset(Session *session, Args *args, Reply *reply, Ia2Diag **error)
{
    if (!args_end(args, error))
        return false;
    session_reset(session);
    reply_line(reply, "The workspace is empty, and the settings are as they began.");
    return true;
}

static const Setting *read_setting(Args *args, Ia2Diag **error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (const Setting *setting = SETTINGS; setting->name; setting++)
        g_string_append_printf(names, "%s%s", names->len > 0 ? " " : "", setting->name);
    const int index = word_choice(args_word(args, "a setting", error), names->str, error);
    return index < 0 ? NULL : &SETTINGS[index];
}

static bool change_setting(Session *session, const Setting *setting, Args *args, Ia2Diag **error)
{
    args_accept(args, "=");
    const Word *value = args_word(args, "a value", error);
    return value && args_end(args, error) &&
           (!setting->choices || word_choice(value, setting->choices, error) >= 0) &&
           setting->set(&session->workspace, value, error);
}

static bool run_set(Session *session, Args *args, Reply *reply, Ia2Diag **error)
{
    const Setting *named = NULL;
    if (args_left(args) > 0) {
        named = read_setting(args, error);
        if (!named || (args_left(args) > 0 && !change_setting(session, named, args, error)))
            return false;
    }
    json_t *values = json_object();
    reply_set(reply, "settings", values);
    g_autoptr(Table) table = table_new(reply, "llw");
    for (const Setting *setting = SETTINGS; setting->name; setting++) {
        g_autofree char *value = setting->get(&session->workspace);
        json_object_set_new(values, setting->name,
                            setting->choices ? json_string(value)
                                             : json_loads(value, JSON_DECODE_ANY, NULL));
        const char *strong = reply_paint(reply, STYLE_STRONG, value);
        if (setting == named)
            reply_line(reply, "%s: %s", setting->name, strong);
        table_row(table, setting->name, strong, reply_paint(reply, STYLE_FAINT, setting->summary),
                  NULL);
    }
    if (!named)
        table_print(table, 0);
    return true;
}

static const Command COMMANDS[] = {
    {.name = "load",
     .usage = "FILE",
     .summary = "run the entries of a file",
     .details = "If one of them fails, the workspace is left as it was. Inside a file, a name is "
                "looked for beside that file first. A name with spaces goes in double quotes.",
     .example = "let one = 1\n"
                ":save lesson.ia\n"
                ":load lesson.ia",
     .completes = {COMPLETE_FILE},
     .run = run_load},
    {.name = "reload",
     .usage = "",
     .summary = "load the last file again",
     .details = "The definitions that the file made last time are replaced by those that it makes "
                "now. If it fails, the workspace is left as it was.",
     .example = ":save lesson.ia\n"
                ":load lesson.ia\n"
                ":reload",
     .run = run_reload},
    {.name = "save",
     .usage = "[play] FILE",
     .summary = "write a script that rebuilds the workspace",
     .details =
         "It holds every setting and definition, and those that were redefined or forgotten "
         "but are still in use, and it takes up a play in progress. `:save play FILE` writes only "
         "the play, or else the last witness. The file is written whole or not at all.",
     .example = "let one = 1\n"
                ":save lesson.ia",
     .completes = {COMPLETE_FILE},
     .run = run_save},
    {.name = "edit",
     .usage = "[NAME]",
     .summary = "change a definition, or the whole workspace, in your editor",
     .details = "The editor is $VISUAL, or else $EDITOR. If the new text has an error, the old "
                "definition stays and the text is kept for the next :edit. Leave the file empty to "
                "give up.",
     .example = "let one = 1\n"
                ":edit one",
     .completes = {COMPLETE_TERM},
     .run = run_edit},
    {.name = "forget",
     .usage = "NAME",
     .summary = "remove a name",
     .details = "Definitions that use it keep their meaning.",
     .example = "let one = 1\n"
                ":forget one",
     .completes = {COMPLETE_TERM},
     .run = run_forget},
    {.name = "reset",
     .usage = "",
     .summary = "remove every name and restore the settings",
     .example = ":reset",
     .run = run_reset},
    {.name = "set",
     .usage = "[KEY VALUE]",
     .summary = "show the settings, or change one",
     .details = "bounds on|off: an index out of range plays abort, or has no play at all.\n"
                "arrays symbolic|expanded: an array of literal length is one register with a "
                "symbolic index, or separate variables and a chain of ifs.\n"
                "timeout SECONDS: the time limit of each command.\n\n"
                "Settings apply when a model is built, so also to terms defined earlier.",
     .example = ":set bounds off\n"
                ":set",
     .completes = {COMPLETE_SETTING, COMPLETE_SETTING},
     .run = run_set},
    {0},
};

const CommandGroup WORKSPACE_COMMANDS = {.title = "The workspace", .commands = COMMANDS};
