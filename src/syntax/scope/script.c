// Scopes as scripts, and back.
#include "ia2/syntax/entry.h"
#include "syntax/scope/definition.h"

#include <string.h>

// Those in force and all that they need, oldest first.
static GPtrArray *needed_definitions(const Ia2Scope *scope)
{
    GPtrArray *needed = g_ptr_array_new();
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    ia2_names_list(scope->names, needed);
    for (size_t i = 0; i < needed->len; i++)
        g_hash_table_add(seen, needed->pdata[i]);
    for (size_t i = 0; i < needed->len; i++) {
        const Definition *definition = needed->pdata[i];
        for (size_t j = 0; j < definition->use_count; j++) {
            Definition *used = definition->uses[j].used;
            if (!used->shown.predefined && g_hash_table_add(seen, used))
                g_ptr_array_add(needed, used);
        }
    }
    g_ptr_array_sort(needed, ia2_definition_compare);
    return needed;
}

static void forget(GString *script, GHashTable *defined, const char *name)
{
    if (g_hash_table_remove(defined, name))
        g_string_append_printf(script, ":forget %s\n", name);
}

// In the order they were made, each definition finds its names as it did then: whatever shadowed
// one of them came later. Only a predefined name can come back, when its shadow is forgotten.
char *ia2_scope_script(const Ia2Scope *scope)
{
    g_autoptr(GPtrArray) needed = needed_definitions(scope);
    g_autoptr(GHashTable) defined = g_hash_table_new(g_str_hash, g_str_equal);
    GString *script = g_string_new(NULL);
    for (size_t i = 0; i < needed->len; i++) {
        const Definition *definition = needed->pdata[i];
        for (size_t j = 0; j < definition->use_count; j++)
            if (definition->uses[j].used->shown.predefined)
                forget(script, defined, definition->uses[j].used->shown.name.text);
        g_string_append_printf(script, "%s\n", definition->shown.entry);
        g_hash_table_add(defined, (void *)definition->shown.name.text);
    }
    for (size_t i = 0; i < needed->len; i++) {
        const char *name = ((const Ia2Definition *)needed->pdata[i])->name.text;
        if (!ia2_names_find(scope->names, name))
            forget(script, defined, name);
    }
    return g_string_free(script, FALSE);
}

static bool run_command(Ia2Scope *scope, const Ia2Source *source, Ia2Span span, Ia2Diag **error)
{
    g_autofree char *text = ia2_source_slice(source, span);
    if (!g_str_has_prefix(text, ":forget "))
        return ia2_fail_at(error, span, "expected a definition or a term, but found a command");
    return ia2_scope_forget(scope, g_strstrip(text + strlen(":forget ")), error);
}

const Ia2Judgement *ia2_read_script(Ia2Scope *scope, const char *script, Ia2Diag **error)
{
    g_autoptr(Ia2Scope) fresh = scope ? NULL : ia2_scope_new();
    g_autoptr(Ia2Source) source = ia2_source_decode("<script>", script, strlen(script), error);
    if (!source)
        return NULL;
    scope = scope ? scope : fresh;

    g_autoptr(Ia2Outcome) last = NULL;
    Ia2Entry entry;
    for (size_t offset = 0; ia2_entry_next(source, &offset, &entry);) {
        if (entry.command) {
            if (!run_command(scope, source, entry.span, error))
                return NULL;
            continue;
        }
        ia2_outcome_free(last);
        if (!(last = ia2_scope_run(scope, source, entry.span, NULL, error)))
            return NULL;
    }
    if (!last) {
        ia2_fail(error, "expected a term, but there is none");
        return NULL;
    }
    return ia2_definition_judgement(last->definitions->pdata[last->definitions->len - 1], NULL,
                                    error);
}
